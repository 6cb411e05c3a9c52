using IcePipeline.Common;
using IcePipeline.Outputs;
using IcePipeline.Storage.Files;

namespace IcePipeline.Campaigns.ResultFolders;

/// <summary>
/// A result folder as a run sees it before <see cref="Publication"/>. What is written waits in a hidden stage, so the earlier result does not change.
/// A segment's stage is named by a digest of its frames and plan: a restarted run finds it again, and a late worker of another run cannot spoil it.
/// </summary>
/// <param name="stage">Where this tree writes.</param>
/// <param name="stagesOfTransects">By transect id, the stages that are read before the folder itself.</param>
internal sealed class StagedTree(IFileTree tree, string stage, IReadOnlyDictionary<string, string>? stagesOfTransects = null) : IFileTree
{
    public const string Stages = $"{ResultFolder.Hidden}/staged";

    private readonly HashSet<string> written = [];

    public IReadOnlyCollection<string> Written => written;

    /// <summary>Staged files have meaningless names, so that a search for layers.csv never finds an unfinished result's.</summary>
    public static string PathOf(string stage, string path) => $"{Stages}/{stage}/{Digests.OfValues(path)[..32]}";

    public string Locate(string path) => tree.Locate(path);

    public IReadOnlyList<TreeEntry> List(string folder) => tree.List(folder);

    public FileFacts? Describe(string path) => tree.Describe(Source(path));

    public Stream OpenRead(string path) => tree.OpenRead(Source(path));

    public void Write(string path, Action<Stream> write)
    {
        tree.Write(PathOf(stage, path), write);
        written.Add(path);
    }

    public void Delete(string path)
    {
        // Publication removes whatever the new result lacks.
    }

    private string Source(string path)
    {
        if (written.Contains(path))
        {
            return PathOf(stage, path);
        }

        var other = path.Split('/') is [ResultFolder.Transects, var transect, _] ? stagesOfTransects?.GetValueOrDefault(transect) : null;
        return other is not null && tree.Describe(PathOf(other, path)) is not null ? PathOf(other, path) : path;
    }
}
