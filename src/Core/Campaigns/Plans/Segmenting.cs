using IcePipeline.Common;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Campaigns.Plans;

/// <summary>Sorts files into segments, and a segment's files into frames, by their names. Folders play no part, so any of them may be the input.</summary>
internal sealed class Segmenting
{
    private readonly Dictionary<string, int> indexByKey = new(StringComparer.Ordinal);
    private readonly HashSet<string> takenIds = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> ids = [];

    /// <summary>The segments met so far. No two ids are equal, even where letter case is ignored.</summary>
    public IReadOnlyList<string> Ids => ids;

    /// <summary>A segment's frames in order, each with the files that claim to be it, the best first.</summary>
    public static IEnumerable<string[]> Frames(IEnumerable<string> paths) => paths
        .GroupBy(path => FrameName.Parse(path).Number)
        .OrderBy(frame => frame.Key)
        .Select(frame => frame.OrderBy(Poorness).ThenBy(path => path.Length).ThenBy(path => path, StringComparer.Ordinal).ToArray());

    /// <summary>The place in <see cref="Ids"/> of a file's segment. A file that is not named as a frame is a segment of its own.</summary>
    public int IndexOf(string path)
    {
        var name = FrameName.Parse(path);
        var id = name.Segment is null ? name.Id : name.BlockLength is null ? name.Segment : $"{name.Segment}-{name.BlockLength}";
        var key = name.Segment is null ? path : $"\0{id}";
        if (!indexByKey.TryGetValue(key, out var index))
        {
            while (!takenIds.Add(id))
            {
                id = $"{id}-{Digests.OfValues(key)[..6]}";
            }

            indexByKey[key] = index = ids.Count;
            ids.Add(id);
        }

        return index;
    }

    // A picture has lost the navigation and the times that the same frame's data file has.
    private static int Poorness(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".mat" => 0,
        ".nc" => 1,
        ".tif" or ".tiff" or ".png" => 3,
        ".jpg" or ".jpeg" => 4,
        _ => 2,
    };
}
