using System.Globalization;
using System.Text.RegularExpressions;

namespace IcePipeline.Radar;

/// <summary>What a file's path says about its frame.</summary>
/// <param name="Id">20120330_04_001 for a file named as the archives name frames, otherwise the file's stem.</param>
/// <param name="Product">What tells two renderings of one frame apart, such as CSARP_qlook, snow_CSARP_deconv_img_01, IRSNO1B or 2km.</param>
/// <param name="LabelStem">What a frame and its label file have in common, in lower case.</param>
internal sealed partial record FrameName(string Id, string? Segment, int? Number, string? Season, string? Product, string LabelStem)
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    public static FrameName Parse(string relativePath)
    {
        var (folders, stem) = (Folders(relativePath), Stem(relativePath));
        var season = Array.FindLastIndex(folders, SeasonFolder().IsMatch);
        var name = ArchiveName().Match(stem);
        string?[] parts =
        [
            season > 0 && RadarFolder().IsMatch(folders[season - 1]) ? folders[season - 1].ToLowerInvariant() : null,
            folders.LastOrDefault(folder => folder.StartsWith("CSARP_", StringComparison.OrdinalIgnoreCase)),
            name.Groups["instrument"].Value.ToUpperInvariant(),
            name.Groups["image"].Value.ToLowerInvariant(),
            name.Groups["rendering"].Value.ToLowerInvariant(),
        ];
        var product = string.Join('_', parts.Where(part => !string.IsNullOrEmpty(part)));
        var (segment, number) = name.Success ? (name.Groups["segment"].Value, int.Parse(name.Groups["number"].Value, CultureInfo.InvariantCulture)) : default((string?, int?));
        return new FrameName(
            name.Success ? $"{segment}_{name.Groups["number"].Value}" : stem,
            segment,
            number,
            season >= 0 ? folders[season] : null,
            product.Length > 0 ? product : null,
            RolePrefix().Replace(stem, "").ToLowerInvariant());
    }

    /// <summary>Whether the name alone shows a file to be no frame: litter, notes, lists, label files and layer files.</summary>
    public static bool IsClutter(string relativePath) =>
        IsLitter(relativePath)
        || Stem(relativePath).StartsWith("layer_", StringComparison.OrdinalIgnoreCase)
        || Folders(relativePath).Any(folder => folder.StartsWith("CSARP_layer", StringComparison.OrdinalIgnoreCase))
        || (Notes().IsMatch(FileName(relativePath)) && !(relativePath.EndsWith(".txt", StringComparison.OrdinalIgnoreCase) && ArchiveName().IsMatch(Stem(relativePath))));

    /// <summary>Whether a file of this name is meant to be a frame, so that it is a fault if it holds text.</summary>
    public static bool PromisesFrame(string path) => FrameExtension().IsMatch(path) || ArchiveName().IsMatch(Stem(path));

    /// <summary>What operating systems and editors leave behind, and anything in a hidden folder.</summary>
    public static bool IsLitter(string relativePath) => Parts(relativePath).Any(Litter().IsMatch);

    public static string[] Folders(string path) => Parts(path)[..^1];

    public static string FileName(string path) => Parts(path)[^1];

    private static string Stem(string path) => Path.GetFileNameWithoutExtension(FileName(path));

    private static string[] Parts(string path) => path.Split('/', '\\');

    [GeneratedRegex(@"^(data_|layer_(binary_)?|(?<instrument>IR[A-Z]{3}[0-9]B?)_(V[0-9]+_)?)?((?<image>img_[0-9]+)_)?(?<segment>[0-9]{8}_[0-9]{2,3})_(?<number>[0-9]{3,9})(_(?<rendering>[0-9]+km|[0-9]echo(_picks)?|deconv))?( ?\([0-9]+\)|( -)? copy( [0-9]+)?)?(\.(mat|nc))?$", AnyCase)]
    private static partial Regex ArchiveName();

    [GeneratedRegex(@"^(data_|layer_(binary_)?|classes_|IR[A-Z]{3}[0-9]B?_(V[0-9]+_)?)", AnyCase)]
    private static partial Regex RolePrefix();

    [GeneratedRegex(@"^(19|20)[0-9]{2}_[A-Z]\w*$", AnyCase)]
    private static partial Regex SeasonFolder();

    [GeneratedRegex("^(snow|kuband|kaband|accum|rds)$", AnyCase)]
    private static partial Regex RadarFolder();

    [GeneratedRegex(@"^(\.[^.].*|~\$.*|.*~|Thumbs\.db|ehthumbs\.db|desktop\.ini|__MACOSX|@eaDir|\$RECYCLE\.BIN|Icon\r|.*:Zone\.Identifier)$", AnyCase)]
    private static partial Regex Litter();

    [GeneratedRegex(@"^(README|LICEN[CS]E|NOTES?|(MD5|SHA[0-9]+)SUMS)$|_0maps\.\w+$|\.(txt|md|rst|rtf|pdf|docx?|odt|xlsx?|csv|tsv|lst|log|json|geojson|xml|ya?ml|html?|km[lz]|md5|sha[0-9]+|m|py|ipynb|sh|pth|safetensors|pptx?|od[ps]|pages|shp|shx|dbf|prj|cpg|gpkg|qgz|lnk|url)$", AnyCase)]
    private static partial Regex Notes();

    [GeneratedRegex(@"\.(mat|nc4?|h5|png|tiff?|jpe?g)$", AnyCase)]
    private static partial Regex FrameExtension();
}
