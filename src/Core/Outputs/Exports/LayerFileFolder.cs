using System.IO.Hashing;
using System.Text;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Formats.Matlab;
using IcePipeline.Pipeline.Read;
using IcePipeline.Storage;

namespace IcePipeline.Outputs.Exports;

/// <summary>
/// One segment's folder of layer files. People correct picks in these very files, so each carries its checksum in its header,
/// and a folder with any file that does not match is never changed.
/// </summary>
internal sealed class LayerFileFolder(ResultFolder result, string path)
{
    public const string Root = "layer-files";

    private const string PickerFolder = "CSARP_layer";
    private const int SealStart = 64, SealLength = 32;

    private readonly List<WrittenFile> _written = [];

    public string Path => path;

    /// <summary>The segment as the archive names it.</summary>
    public string Segment => FrameName.FileName(path);

    /// <summary>Such as layer-files/CSARP_layer/20120330_04. The picker lists no other name than CSARP_layer, so what tells two segments of one name apart goes above it.</summary>
    public static string PathOf(string transectId)
    {
        var segment = transectId[..transectId.LastIndexOf("_t", StringComparison.Ordinal)];
        var name = FrameName.ArchiveSegment(segment);
        return name == segment ? $"{Root}/{PickerFolder}/{name}" : $"{Root}/{segment[name.Length..].TrimStart('-')}/{PickerFolder}/{name}";
    }

    /// <summary>Removes the untouched files of earlier runs that this run did not write, unless they are its labels.</summary>
    public static void RemoveStale(ResultFolder result, IEnumerable<TransectSummary> transects, IReadOnlyList<string> exports, string? labels)
    {
        var (tree, root) = (result.Tree, result.Tree.Locate(Root));
        if (labels is not null && (Locations.IsWithin(labels, root) || Locations.IsWithin(root, labels)))
        {
            return;
        }

        var current = transects.Where(_ => exports.Contains(LayerFileExport.Name)).Select(transect => PathOf(transect.Id)).ToHashSet(StringComparer.OrdinalIgnoreCase);
        List<string> Folders(string parent) => [.. tree.List(parent).Where(entry => entry is { IsFolder: true, LinkTarget: null }).Select(entry => $"{parent}/{entry.Name}")];
        var tops = Folders("").Contains($"/{Root}") ? Folders(Root) : [];
        var products = tops.Concat(tops.SelectMany(Folders)).Where(folder => FrameName.FileName(folder).StartsWith(PickerFolder, StringComparison.Ordinal)).ToList();
        foreach (var stale in products.SelectMany(Folders).Where(folder => !current.Contains(folder)).Select(folder => new LayerFileFolder(result, folder)))
        {
            if (stale.FindChanged() is null)
            {
                stale.Finish();
                tree.Delete(stale.Path);
            }
        }

        products.ForEach(product => Array.ForEach([product, product[..product.LastIndexOf('/')], Root], tree.Delete));
    }

    /// <summary>Whether a file is as icepipe wrote it.</summary>
    public static bool IsUntouched(byte[] bytes) => bytes.Length > MatFile.HeaderLength && bytes.AsSpan(SealStart, SealLength).SequenceEqual(Seal(bytes));

    /// <summary>A MAT file that someone else has saved here; null if there is none.</summary>
    public WrittenFile? FindChanged() => Files().Where(file => !AtomicFile.IsDraft(FrameName.FileName(file)))
        .FirstOrDefault(file => !IsUntouched(result.Read(file) ?? [])) is { } changed
        ? result.Measure(changed)
        : null;

    public void Write(string name, MatStruct variables)
    {
        var bytes = Mat5Writer.Write(variables, compress: true);
        Seal(bytes).CopyTo(bytes, SealStart);
        result.Tree.Write($"{path}/{name}", stream => stream.Write(bytes));
        _written.Add(result.Measure($"{path}/{name}"));
    }

    /// <summary>Removes the layer files that were not written just now, and lists those that were.</summary>
    public IReadOnlyList<WrittenFile> Finish()
    {
        Files().Except(_written.Select(file => file.Path), StringComparer.OrdinalIgnoreCase).ToList().ForEach(result.Tree.Delete);
        return _written;
    }

    private static byte[] Seal(byte[] bytes) => Encoding.ASCII.GetBytes(Convert.ToHexStringLower(XxHash128.Hash(bytes.AsSpan(MatFile.HeaderLength))));

    private IEnumerable<string> Files() => result.Tree.List(path)
        .Where(entry => !entry.IsFolder && (AtomicFile.IsDraft(entry.Name) || (entry.Name.EndsWith(".mat", StringComparison.OrdinalIgnoreCase) && !SystemFiles.Includes(entry.Name))))
        .Select(entry => $"{path}/{entry.Name}");
}
