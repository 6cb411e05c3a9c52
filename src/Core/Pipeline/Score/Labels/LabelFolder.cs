using System.Globalization;
using System.Text.RegularExpressions;
using IcePipeline.Common;
using IcePipeline.Pipeline.Read;
using IcePipeline.Storage.Files;

namespace IcePipeline.Pipeline.Score.Labels;

/// <summary>The labels in a folder or prefix. Its faults are worded to follow a frame's name.</summary>
internal sealed partial class LabelFolder
{
    private static readonly int[] Steps = [-1, 1];

    private readonly IFileTree _tree;
    private readonly Dictionary<string, string> _pathsByLocation;
    private readonly LabelIndex _index;

    public LabelFolder(IFileTree tree)
    {
        _tree = tree;
        _pathsByLocation = tree.AllFiles().ToDictionary(tree.Locate);
        _index = new LabelIndex(_pathsByLocation.Keys, location => ReadList(_pathsByLocation[location]));
    }

    /// <summary>The files that could be some frame's labels.</summary>
    public IEnumerable<string> Files => _pathsByLocation.Values.Where(LabelIndex.HasLabelExtension);

    /// <param name="frameLocation">As <see cref="IFileTree.Locate"/> gives it, so that a frame among the labels is known as itself.</param>
    public SourceFile Find(string frameLocation) =>
        Open(_index.Find(frameLocation) is { } location ? _pathsByLocation[location] : throw new UnusableInputException("no label file has its name."));

    public LayerLabels Read(SourceFile file, LabelTarget frame) => Read(_tree, file, frame);

    public string DigestOf(SourceFile file) => DigestOf(_tree, file);

    /// <summary>For a file that was found earlier, with no need to list its folder again.</summary>
    public static LayerLabels Read(IFileTree tree, SourceFile file, LabelTarget frame)
    {
        var (name, bytes) = (tree.Locate(file.Path), file.TakeBytes());
        if (LayerFileLabels.Read(name, bytes) is { } picks)
        {
            return picks.PlaceAsLabels(frame, [.. Neighbours(tree, file).Select(ReadNeighbour).OfType<LayerFileLabels>()]);
        }

        var labels = LabelReader.Read(name, bytes, frame.ReadRaster);
        return (labels.Traces, labels.Bins) == (frame.Traces, frame.Bins) ? labels : throw new UnusableInputException(
            $"its labels, {file.Path}, are {labels.Traces} traces by {labels.Bins} bins, and the frame is {frame.Traces} by {frame.Bins}.");
    }

    /// <summary>Of everything that the labels of a file which has been read can come from.</summary>
    public static string DigestOf(IFileTree tree, SourceFile file) =>
        Neighbours(tree, file).Aggregate(file.Digest!, (digest, neighbour) => Digests.OfValues(digest, Digests.OfBytes(neighbour.TakeBytes())));

    /// <summary>The files of the frames before and after, for one that is named as a layer file.</summary>
    private static IEnumerable<SourceFile> Neighbours(IFileTree tree, SourceFile file) => LayerFileName().Match(file.Path) is not { Success: true } name ? [] :
        Steps.Select(step => $"{file.Path[..name.Groups[1].Index]}{int.Parse(name.Groups[1].Value, CultureInfo.InvariantCulture) + step:000}{name.Groups[2].Value}")
            .Where(path => tree.Describe(path) is { Length: > 0 }).Select(path => new SourceFile(tree, path));

    /// <summary>A broken neighbour is its own frame's fault, and here costs only the shared traces their labels.</summary>
    private static LayerFileLabels? ReadNeighbour(SourceFile file)
    {
        try
        {
            return LayerFileLabels.Read(file.Path, file.TakeBytes());
        }
        catch (UnusableInputException)
        {
            return null;
        }
    }

    [GeneratedRegex(@"(?:^|/)Data_[0-9]{8}_[0-9]{2,3}_([0-9]{3})(\.mat)$", RegexOptions.IgnoreCase)]
    private static partial Regex LayerFileName();

    private string ReadList(string path) => _tree.Describe(path)?.Length switch
    {
        null or 0 => "",
        > InputLimits.ListBytes => throw new UnusableInputException($"{_tree.Locate(path)}: a list of labels may have {InputLimits.ListBytes >> 20} MB at most."),
        _ => ReadText(path),
    };

    private string ReadText(string path)
    {
        using var reader = new StreamReader(_tree.OpenRead(path));
        return reader.ReadToEnd();
    }

    private SourceFile Open(string path) => new(_tree, path);
}
