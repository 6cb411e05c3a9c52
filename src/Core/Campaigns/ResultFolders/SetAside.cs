using IcePipeline.Common;
using IcePipeline.Outputs;
using IcePipeline.Storage.Files;

namespace IcePipeline.Campaigns.ResultFolders;

/// <summary>Keeps the files that a run must replace but that may hold a person's work. Nothing ever removes them.</summary>
internal sealed class SetAside(IFileTree tree)
{
    private const int MaxNamed = 5;

    /// <summary>A warning that names the files; none if there are none.</summary>
    /// <param name="happens">Such as "were moved".</param>
    public static IReadOnlyList<string> Warning(IEnumerable<string> paths, string happens)
    {
        var (named, count) = (new List<string>(), 0);
        foreach (var path in paths)
        {
            if (++count <= MaxNamed)
            {
                named.Add(path);
            }
        }

        return count == 0 ? [] :
        [
            $"Files that were edited or damaged, or that icepipe has no checksum of, {happens} to {ResultFolder.SetAside}/ ({Words.Count(count, "file")}): "
            + string.Join(", ", named) + (count > named.Count ? " and others." : "."),
        ];
    }

    /// <summary>transects/ID/layers.csv becomes set-aside/transects/ID/layers.1.csv, or the next number that is free.</summary>
    public void Move(string path)
    {
        // The marker keeps the pictures here from being taken for frames, where the result lies inside the input.
        var (result, marker) = (new ResultFolder(tree), $"{ResultFolder.SetAside}/{ResultFolder.Marker}");
        if (!result.Has(marker))
        {
            tree.Write(marker, _ => { });
        }

        var names = Enumerable.Range(1, int.MaxValue).Select(number => $"{ResultFolder.SetAside}/{Path.ChangeExtension(path, $"{number}{Path.GetExtension(path)}")}");
        tree.Move(path, names.First(name => !result.Has(name)));
    }
}
