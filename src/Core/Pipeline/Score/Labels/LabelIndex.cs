using System.Text.RegularExpressions;
using IcePipeline.Common;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Pipeline.Score.Labels;

/// <summary>Finds the label file of a frame, or of a prediction, by the stem of its name.</summary>
internal sealed partial class LabelIndex
{
    private readonly ILookup<string, string> byStem;
    private readonly Dictionary<string, List<string>> listed = [];

    /// <param name="paths">Every file in the folder of labels. Spell them as frames will be, so that a frame in the same folder is known as itself.</param>
    /// <param name="readText">Reads one of those files; it is called for <c>.lst</c> lists only.</param>
    public LabelIndex(IEnumerable<string> paths, Func<string, string> readText)
    {
        var files = paths.Where(path => !SystemFiles.Includes(FrameName.FileName(path))).Order(StringComparer.Ordinal).ToList();
        byStem = files.Where(HasLabelExtension).ToLookup(path => FrameName.Parse(path).LabelStem);
        foreach (var list in files.Where(path => path.EndsWith(".lst", StringComparison.OrdinalIgnoreCase)))
        {
            foreach (var pair in readText(list).Split('\n', '\r').Select(line => ListedPair().Match(line.Trim('\uFEFF', ' ', '\t'))).Where(pair => pair.Success))
            {
                AddListed(pair.Groups["frame"].Value, pair.Groups["label"].Value);
            }
        }
    }

    public static bool HasLabelExtension(string path) => LabelExtension().IsMatch(path);

    /// <summary>
    /// The best label file, or null. Of those in the folder most like the frame's, a listed one comes first, then numbered ones
    /// (MAT, which may hold fractions of a bin, before pictures), then binary ones, then any file of the same stem.
    /// </summary>
    /// <exception cref="UnusableInputException">Files in several folders fit equally well.</exception>
    public string? Find(string framePath)
    {
        // One layer file serves every image and rendering of its frame.
        var name = FrameName.Parse(framePath);
        var candidates = listed.GetValueOrDefault(name.LabelStem) ?? [.. byStem[name.LabelStem].Union(byStem[name.Id].Where(IsInLayerFolder)).Where(path => MayLabel(path, framePath))];
        var best = candidates.GroupBy(path => (IsNamedAsLabel(path), SharedFolders(path, framePath), -Rank(path))).MaxBy(group => group.Key)?.ToList();
        return best?.DistinctBy(Folder).Count() > 1
            ? throw new UnusableInputException($"{framePath}: its labels could be any of {string.Join(", ", best)}. Give the one folder that is meant.")
            : best?[0];
    }

    private static string Folder(string path) => string.Join('/', FrameName.Folders(path));

    private static bool StartsWith(string path, string prefix) => FrameName.FileName(path).StartsWith(prefix, StringComparison.OrdinalIgnoreCase);

    private static bool IsNamedAsLabel(string path) => StartsWith(path, "layer_") || IsInLayerFolder(path);

    private static bool IsInLayerFolder(string path) => FrameName.Folders(path).Any(folder => folder.StartsWith("CSARP_layer", StringComparison.OrdinalIgnoreCase));

    private static bool IsMat(string path) => path.EndsWith(".mat", StringComparison.OrdinalIgnoreCase);

    // Beside the frame, a file of its stem is the frame again, unless it is one that holds both picture and labels.
    private static bool MayLabel(string path, string framePath) =>
        IsNamedAsLabel(path) || Folder(path) != Folder(framePath) || SelfLabelled().IsMatch(path) || (IsMat(path) && !IsMat(framePath) && !StartsWith(path, "data_"));

    private static int Rank(string path) => (StartsWith(path, "layer_binary_") ? 2 : 0) + (IsMat(path) ? 0 : 1);

    private static int SharedFolders(string a, string b) => FrameName.Folders(a).Intersect(FrameName.Folders(b), StringComparer.OrdinalIgnoreCase).Count();

    /// <summary>Lists often hold another machine's paths, so the label is the file of that name whose path ends most like the listed one.</summary>
    private void AddListed(string frame, string label)
    {
        var found = byStem[FrameName.Parse(label).LabelStem]
            .Where(path => FrameName.FileName(path).Equals(FrameName.FileName(label), StringComparison.OrdinalIgnoreCase))
            .MaxBy(path => SharedFolders(path, label));
        if (found is not null)
        {
            var stem = FrameName.Parse(frame).LabelStem;
            listed[stem] = [.. listed.GetValueOrDefault(stem, []).Union([found])];
        }
    }

    [GeneratedRegex(@"\.(png|tiff?|mat)$", RegexOptions.IgnoreCase)]
    private static partial Regex LabelExtension();

    [GeneratedRegex(@"_[0-9]+km\.mat$", RegexOptions.IgnoreCase)]
    private static partial Regex SelfLabelled();

    [GeneratedRegex(@"^""?(?<frame>[^#].*?\.(png|tiff?|mat|jpe?g|nc))""?[\s,;]+""?(?<label>.+\.(png|tiff?|mat))""?$", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex ListedPair();
}
