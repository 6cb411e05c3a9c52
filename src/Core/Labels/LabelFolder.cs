using System.Text;
using IcePipeline.Storage.Files;

namespace IcePipeline.Labels;

/// <summary>The labels in a folder or prefix. Its faults are worded to follow a frame's name.</summary>
internal sealed class LabelFolder
{
    private readonly IFileTree _tree;
    private readonly Dictionary<string, string> _pathsByLocation;
    private readonly LabelIndex _index;

    public LabelFolder(IFileTree tree)
    {
        _tree = tree;
        _pathsByLocation = tree.AllFiles().ToDictionary(tree.Locate);
        _index = new LabelIndex(_pathsByLocation.Keys, location => _tree.Describe(_pathsByLocation[location]) is { Length: > 0 } ? Encoding.UTF8.GetString(Open(_pathsByLocation[location]).TakeBytes()) : "");
    }

    /// <summary>The files that could be some frame's labels.</summary>
    public IEnumerable<string> Files => _pathsByLocation.Values.Where(LabelIndex.HasLabelExtension);

    /// <param name="frameLocation">As <see cref="IFileTree.Locate"/> gives it, so that a frame among the labels is known as itself.</param>
    public SourceFile Find(string frameLocation) =>
        Open(_index.Find(frameLocation) is { } location ? _pathsByLocation[location] : throw new UnusableInputException("no label file has its name."));

    public LayerLabels Read(SourceFile file, int traces, int bins) => Read(_tree, file, traces, bins);

    /// <summary>For a file that was found earlier, with no need to list its folder again.</summary>
    public static LayerLabels Read(IFileTree tree, SourceFile file, int traces, int bins)
    {
        var labels = LabelReader.Read(tree.Locate(file.Path), file.TakeBytes());
        return (labels.Traces, labels.Bins) == (traces, bins) ? labels : throw new UnusableInputException(
            $"its labels, {file.Path}, are {labels.Traces} traces by {labels.Bins} bins, and the frame is {traces} by {bins}.");
    }

    private SourceFile Open(string path) => new(_tree, path);
}
