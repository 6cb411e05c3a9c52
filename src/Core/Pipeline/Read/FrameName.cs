using System.Globalization;
using System.Text.RegularExpressions;
using IcePipeline.Common;

namespace IcePipeline.Pipeline.Read;

/// <summary>What a file's path says about its frame. Whatever it does not say is null.</summary>
/// <param name="Id">20120330_04_001 for a file named as the archives name frames, otherwise the file's stem.</param>
/// <param name="LabelStem">What a frame and its label file have in common, in lower case.</param>
internal sealed partial record FrameName(string Id, string LabelStem)
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;
    private const string ProductFolderPrefix = "CSARP_";

    public string? Season { get; private init; }

    /// <summary>One of <see cref="RadarKinds"/>.</summary>
    public string? Radar { get; private init; }

    /// <summary>What tells two renderings of one frame apart, in lower case: qlook, deconv, uwb, standard_img_01, 2km.</summary>
    public string? Product { get; private init; }

    /// <summary>The path up to and with its CSARP_ folder.</summary>
    public string? ProductFolder { get; private init; }

    public string? Segment { get; private init; }

    public int? Number { get; private init; }

    /// <summary>Such as img_01, for a file with one of the waveforms that the plain file combines.</summary>
    public string? Waveform { get; private init; }

    /// <summary>Such as 2km, in a training set that cuts a segment into blocks of several lengths and numbers each series from its start.</summary>
    public string? BlockLength { get; private init; }

    public bool IsPicture { get; private init; }

    /// <summary>A plot of the frame that an archive posts beside its data.</summary>
    public bool IsPostedPicture { get; private init; }

    public static FrameName Parse(string path)
    {
        var (folders, stem, isPicture) = (Folders(path), Stem(path), PictureExtension().IsMatch(path));
        var name = ArchiveName().Match(stem);

        // Pictures with suffixes of a user's own, such as _left and _right, may be different parts of the frame.
        if (isPicture && name.Groups["other"].Success)
        {
            name = Match.Empty;
        }

        string? Part(string group) => name.Groups[group].Success ? name.Groups[group].Value.ToLowerInvariant() : null;
        var productAt = Array.FindLastIndex(folders, folder => folder.StartsWith(ProductFolderPrefix, StringComparison.OrdinalIgnoreCase));
        var processing = productAt < 0 ? null : folders[productAt][ProductFolderPrefix.Length..].ToLowerInvariant();
        string?[] parts = [processing is "post" or "" ? null : processing, Part("variant")?.TrimStart('_'), Part("image"), Part("block")];
        var product = string.Join('_', parts.OfType<string>().SelectMany(part => part.Split('_')).Distinct());
        return new FrameName(name.Success ? $"{Part("segment")}_{Part("number")}" : stem, RolePrefix().Replace(stem, "").ToLowerInvariant())
        {
            Season = SeasonOf(folders, DateIn(stem)),
            Radar = RadarKinds.Of(Part("instrument")) ?? RadarOf(folders),
            Product = product.Length > 0 ? product : null,
            ProductFolder = productAt < 0 ? null : string.Join('/', folders[..(productAt + 1)]),
            Segment = Part("segment"),
            Number = Part("number") is { } number ? int.Parse(number, CultureInfo.InvariantCulture) : null,
            Waveform = Part("image"),
            BlockLength = Part("block"),
            IsPicture = isPicture,
            IsPostedPicture = Part("posted") is not null,
        };
    }

    /// <summary>The day of the flight in a name such as greenland-20110329_02_049. A date with a time of day is a camera's or a screenshot's.</summary>
    public static DateOnly? DateIn(string name) => FlightDate().Matches(name)
        .Select(date => DateOnly.TryParseExact(date.Value, ["yyyyMMdd", "yyyy-MM-dd"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var day) ? day : default(DateOnly?))
        .FirstOrDefault(day => day is not null);

    /// <summary>The archive's name for a segment: its id, without what was added to tell it from another of that name.</summary>
    public static string ArchiveSegment(string segmentId) => SegmentWithSuffix().Match(segmentId) is { Success: true } name ? name.Value : segmentId;

    /// <summary>Why the name alone shows a file to be no frame; null if it may be one.</summary>
    public static string? WhyNoFrame(string relativePath)
    {
        var name = FileName(relativePath);
        var isLayerFile = name.StartsWith("layer_", StringComparison.OrdinalIgnoreCase)
            || Folders(relativePath).Any(folder => folder.StartsWith("CSARP_layer", StringComparison.OrdinalIgnoreCase));

        // A browser may add .txt to a frame that it downloads.
        var isRenamedFrame = name.EndsWith(".txt", StringComparison.OrdinalIgnoreCase) && ArchiveName().Match(Stem(name)) is { Success: true } frame && !frame.Groups["other"].Success;
        return SystemFiles.Includes(relativePath) || (Notes().IsMatch(name) && !isRenamedFrame) ? "not a frame, by its name"
            : isLayerFile ? "a layer or label file, by its name"
            : Map().IsMatch(name) ? "a map of the flight, by its name"
            : SideFile().IsMatch(name) ? "the archive's quality flags or navigation records, by its name"
            : null;
    }

    /// <summary>Whether a file of this name is meant to be a frame, so that it is a fault if it holds something else.</summary>
    public static bool PromisesFrame(string path) => FrameExtension().IsMatch(path) || ArchiveName().IsMatch(Stem(path));

    public static string[] Folders(string path) => Parts(path)[..^1];

    public static string FileName(string path) => Parts(path)[^1];

    /// <summary>
    /// What the file's contents say, completed by its path. Where they disagree, a folder named exactly as a season wins,
    /// and so does the radar of the path, unless the contents name one that must not be dated.
    /// </summary>
    public Recording Complete(Recording contents) => contents with
    {
        Season = Season is not null && ExactSeason().IsMatch(Season) ? Season : contents.Season ?? Season,
        Radar = Radar is null || Radar == RadarKinds.Of(contents.Radar) || RadarKinds.IsCoarse(contents.Radar) ? contents.Radar : Radar,
    };

    // A user's own folder, such as 2025_thesis, is no season.
    private static string? SeasonOf(string[] folders, DateOnly? flown) => folders.LastOrDefault(ExactSeason().IsMatch)
        ?? folders.LastOrDefault(folder => LooseSeason().IsMatch(folder) && int.Parse(folder.AsSpan(0, 4), CultureInfo.InvariantCulture) == flown?.Year);

    // Only the folder just above the archive's own ones counts: further up, rds is often a research data store.
    private static string? RadarOf(string[] folders) =>
        folders.LastOrDefault(folder => !LooseSeason().IsMatch(folder) && !ArchiveFolder().IsMatch(folder)) is { } radar && RadarFolder().IsMatch(radar) ? RadarKinds.Of(radar) : null;

    private static string Stem(string path) => Path.GetFileNameWithoutExtension(FileName(path));

    private static string[] Parts(string path) => path.Split('/', '\\');

    [GeneratedRegex("""
        ^(data_ | layer_(binary_)? | (?<instrument>IR[A-Z]{3})[0-9]B?_(V[0-9]+_)?)?
        ((?<image>img_[0-9]+)_)?
        (?<segment>[0-9]{8}_[0-9]{2,3}) _ (?<number>[0-9]{3,9})
        (_(?<block>[0-9]+km))?
        (?<variant>(_(deconv | uwb | kuband | kaband | (?!echogram)(?<other>[a-z][a-z0-9]*))){1,4}?)??
        (_(?<posted>([0-9]echo | echogram)(_picks)?))?
        (\ ?\([0-9]+\) | (\ -)?\ copy(\ [0-9]+)?)?
        (\.(mat|nc))?$
        """, AnyCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex ArchiveName();

    [GeneratedRegex(@"^(data_|layer_(binary_)?|classes_|IR[A-Z]{3}[0-9]B?_(V[0-9]+_)?)", AnyCase)]
    private static partial Regex RolePrefix();

    [GeneratedRegex("^[0-9]{8}_[0-9]{2,3}(?=-|$)")]
    private static partial Regex SegmentWithSuffix();

    [GeneratedRegex("(?<![0-9])(19[5-9]|20[0-9])[0-9]([0-9]{4}(?![0-9]|[ _T-][0-9]{4})|-[0-9]{2}-[0-9]{2}(?![ _T-]*(at )?[0-9]))", AnyCase)]
    private static partial Regex FlightDate();

    [GeneratedRegex("^(19|20)[0-9]{2}_[A-Z][a-z]+_[A-Z][A-Za-z0-9]*$")]
    private static partial Regex ExactSeason();

    [GeneratedRegex(@"^(19|20)[0-9]{2}_[A-Z]\w*$", AnyCase)]
    private static partial Regex LooseSeason();

    [GeneratedRegex("^(CSARP_.*|images|[0-9]{8}_[0-9]{2,3})$", AnyCase)]
    private static partial Regex ArchiveFolder();

    [GeneratedRegex("^(snow|kuband|kaband|accum|rds|mcords)$", AnyCase)]
    private static partial Regex RadarFolder();

    [GeneratedRegex(@"[0-9]{8}_[0-9]{2,3}(_\w+)?_[0-9]?maps?( ?\([0-9]+\))?\.\w+$|_0maps\.\w+$", AnyCase)]
    private static partial Regex Map();

    [GeneratedRegex(@"[0-9]{8}_[0-9]{2,3}(_\w+)?_supplement( ?\([0-9]+\))?\.\w+$|^(frames|records|gps)_[0-9]{8}\w*\.(mat|nc)$", AnyCase)]
    private static partial Regex SideFile();

    [GeneratedRegex("""
        ^(README|LICEN[CS]E|NOTES?|(MD5|SHA[0-9]+)SUMS)$
        | \.(txt|md|rst|rtf|pdf|docx?|odt|xlsx?|csv|tsv|lst|log|json|geojson|xml|ya?ml|html?|km[lz]|md5|sha[0-9]+|met|premet|spatial|dmrpp
            |m|py|ipynb|sh|pth|safetensors|pptx?|od[ps]|pages|shp|shx|dbf|prj|cpg|gpkg|qgz|lnk|url)$
        """, AnyCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Notes();

    [GeneratedRegex(@"\.(mat|nc4?|h5|png|tiff?|jpe?g)$", AnyCase)]
    private static partial Regex FrameExtension();

    [GeneratedRegex(@"\.(png|tiff?|jpe?g)$", AnyCase)]
    private static partial Regex PictureExtension();
}
