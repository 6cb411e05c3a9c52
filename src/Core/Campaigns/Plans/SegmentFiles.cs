using IcePipeline.Common;
using IcePipeline.Formats;
using IcePipeline.Pipeline.Read;
using IcePipeline.Storage.Files;

namespace IcePipeline.Campaigns.Plans;

/// <summary>What to do with a segment's files.</summary>
/// <param name="Frames">In order, each with the files that claim to be it, the best first.</param>
/// <param name="Skipped">Other products and posted pictures. They are not read.</param>
internal sealed record FileChoice(IReadOnlyList<string[]> Frames, IReadOnlyList<FrameOutcome> Skipped)
{
    /// <summary>By path, as <see cref="FrameOutcome.StartMetres"/>.</summary>
    public Dictionary<string, double> StartMetres { get; init; } = [];
}

/// <summary>All the files that bear one segment's name, of which one product is chosen for each season and radar.</summary>
/// <param name="root">The folder to which the paths are relative. Its own name may say the season or the product.</param>
/// <param name="wanted">The products that the user asks for, the best first; none for the usual preference.</param>
internal sealed class SegmentFiles(string root, IEnumerable<string> paths, IReadOnlyList<string> wanted)
{
    private readonly List<Member> members = [.. paths.Order(StringComparer.Ordinal).Select(path => new Member(path, FrameName.Parse($"{root}/{path}")))];

    /// <summary>The files whose contents <see cref="Choose"/> needs. Two product folders may hold one flight or two radars, and only their contents tell which.</summary>
    public IReadOnlyList<string> Samples()
    {
        var firsts = members.Where(member => member.IsData).DistinctBy(member => member.Source).ToList();
        return firsts.DistinctBy(member => member.Name.ProductFolder).Count() > 1 ? firsts.ConvertAll(member => member.Path) : [];
    }

    /// <summary>What a sample says of itself. One that cannot be read says nothing, and is reported only if it is then chosen.</summary>
    public static Recording ReadSample(IFileTree tree, string path)
    {
        try
        {
            return FrameReader.Read(path, new SourceFile(tree, path).TakeBytes()).Recording;
        }
        catch (Exception fault) when (fault is UnusableInputException or OutOfMemoryException)
        {
            return new Recording();
        }
    }

    /// <param name="samples">What each of <see cref="Samples"/> says of itself.</param>
    public FileChoice Choose(IEnumerable<Recording> samples)
    {
        var contents = Samples().Zip(samples).ToDictionary(sample => members.Find(member => member.Path == sample.First)!.Source, sample => sample.Second);
        Recording RecordingOf(Member member) => member.Name.Complete(contents.GetValueOrDefault(member.Source) ?? new Recording());

        var data = members.FindAll(member => member.IsData);
        var skipped = Recordings.Group(data, RecordingOf)
            .SelectMany(recording => OtherProducts(recording.Items, recording.Items.Select(member => RecordingOf(member).Radar).FirstOrDefault(radar => radar is not null)))
            .ToList();

        var held = members.Where(member => !member.Name.IsPostedPicture).ToLookup(member => member.Name.Number);
        foreach (var picture in members.Where(member => member.Name.IsPostedPicture))
        {
            if (held[picture.Name.Number].Any(frame => !Recordings.Differ(RecordingOf(frame), picture.Name.Complete(new Recording()))))
            {
                skipped.Add(new FrameOutcome(picture.Path, Fate.Skipped, Cause: "a posted picture of a frame that another file gives"));
            }
        }

        return new FileChoice([.. Segmenting.Frames(members.Select(member => member.Path).Except(skipped.Select(file => file.Path)))], skipped);
    }

    private IEnumerable<FrameOutcome> OtherProducts(List<Member> files, string? radar)
    {
        var segment = files[0].Name.Segment;
        var plain = ProductPreference.OfPlainFiles(files.Select(file => file.Name.Product).OfType<string>(), radar);
        var products = files.ToLookup(file => file.Name.Product ?? plain);
        var numbers = products.ToDictionary(product => product.Key, product => product.Select(file => file.Name.Number).ToHashSet());
        var sorted = ProductPreference.Sort(numbers.ToDictionary(product => product.Key, product => product.Value.Count), radar).ToList();
        var chosen = wanted.Count == 0 ? sorted[0]
            : wanted.SelectMany(name => sorted.Where(product => ProductPreference.HasPart(product, name == ProductPreference.Main ? plain : name))).FirstOrDefault();
        if (chosen is null)
        {
            var cause = $"--product {string.Join(',', wanted)} is not among the products of {segment}, which are {string.Join(", ", sorted)}";
            return files.Select(file => new FrameOutcome(file.Path, Fate.Skipped, Cause: cause) { Warning = $"A segment was left out: {cause}." });
        }

        var lacking = files.Where(file => !numbers[chosen].Contains(file.Name.Number)).Select(file => file.Name.Id).Distinct().Order(StringComparer.Ordinal).ToList();
        var warning = lacking.Count == 0 ? null : $"The product {chosen} of {segment} was traced, and lacks {InputFile.List(lacking)}, which only other products have.";
        return products.Where(product => product.Key != chosen).SelectMany(product => product.Select(file =>
            new FrameOutcome(file.Path, Fate.Skipped, Cause: $"the product {product.Key}, where {chosen} was traced; --product {product.Key} chooses it") { Warning = warning }));
    }

    private sealed record Member(string Path, FrameName Name)
    {
        public bool IsData => Name is { Segment: not null, IsPicture: false };

        /// <summary>Files that agree in this are taken to be of one season and radar.</summary>
        public (string?, string?, string?) Source => (Name.ProductFolder, Name.Season, Name.Radar);
    }
}
