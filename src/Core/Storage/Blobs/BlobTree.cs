using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Azure.Storage.Blobs.Specialized;
using IcePipeline.Storage.Files;

namespace IcePipeline.Storage.Blobs;

/// <summary>The blobs under a prefix, with '/' in their names taken for folders.</summary>
/// <param name="pageSize">Names asked for at once; the service gives at most 5,000.</param>
internal sealed class BlobTree(AzureAccount account, BlobLocation root, int pageSize = 5000) : IFileTree
{
    private const int MaxWholeBytes = 4 << 20;

    private readonly BlobContainerClient container = account.Blobs.GetBlobContainerClient(root.Container);

    public string Locate(string path) => root.Join(path).ToString();

    public IReadOnlyList<TreeEntry> List(string folder)
    {
        var prefix = root.Join(folder).Prefix;

        // Some tools mark a folder with an empty blob of its name, with or without the last '/'.
        return OrIfAbsent<IReadOnlyList<TreeEntry>>([], () =>
        [
            .. Items(prefix, pageSize)
                .Select(item => new TreeEntry(item.IsPrefix ? item.Prefix[prefix.Length..^1] : item.Blob.Name[prefix.Length..], item.IsPrefix))
                .Where(entry => entry.IsFolder || entry.Name.Length > 0)
                .OrderBy(entry => entry.Name, StringComparer.Ordinal).ThenBy(entry => !entry.IsFolder)
                .DistinctBy(entry => entry.Name),
        ]);
    }

    /// <summary>Whether any blob lies under the prefix.</summary>
    public bool HasEntries() => OrIfAbsent(false, () => Items(root.Prefix, 1).Any());

    public FileFacts? Describe(string path)
    {
        var blob = Blob(path);
        return OrIfAbsent<FileFacts?>(null, () =>
        {
            var facts = blob.GetProperties().Value;
            return IsFolder(facts.Metadata) ? null : new FileFacts(facts.ContentLength, $"{facts.ContentLength}-{facts.ETag}");
        });
    }

    public Stream OpenRead(string path)
    {
        var blob = Blob(path);
        return OrIfAbsent<Stream?>(null, Open) ?? throw new FileNotFoundException($"{Locate(path)}: there is no such blob.");

        // A small blob takes one request, and is read whole even if it is replaced meanwhile.
        Stream Open()
        {
            using var download = blob.DownloadStreaming().Value;
            return download.Details.ContentLength <= MaxWholeBytes ? BinaryData.FromStream(download.Content).ToStream() : new BlobReadStream(blob.OpenRead(), root);
        }
    }

    public void Write(string path, Action<Stream> write)
    {
        var blob = Blob(path);

        // A campaign's table may be larger than memory.
        using var content = new FileStream(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1 << 16, FileOptions.DeleteOnClose);
        write(content);
        BlobFaults.Guard(root, () =>
        {
            try
            {
                return Put();
            }
            catch (RequestFailedException fault) when (BlobFaults.LacksContainer(fault))
            {
                container.CreateIfNotExists();
                return Put();
            }
        });

        // One Put Blob takes 5,000 MiB. Staged blocks would let two writers of one name spoil each other's.
        Response<BlobContentInfo> Put()
        {
            content.Position = 0;
            return blob.Upload(content, new BlobUploadOptions { HttpHeaders = new() { ContentType = MediaType(path) }, TransferOptions = new() { InitialTransferSize = 5000L << 20 } });
        }
    }

    public void Delete(string path)
    {
        var blob = Blob(path);
        BlobFaults.Guard(root, () =>
        {
            try
            {
                return blob.DeleteIfExists().Value;
            }
            catch (RequestFailedException fault) when (BlobFaults.IsOfFolder(fault))
            {
                return false;
            }
        });
    }

    /// <summary>An account with a hierarchical namespace shows each folder as an empty blob with this mark.</summary>
    public static bool IsFolder(IDictionary<string, string>? metadata) =>
        metadata?.Any(entry => entry.Key.Equals("hdi_isfolder", StringComparison.OrdinalIgnoreCase)) ?? false;

    private static string MediaType(string path) => Path.GetExtension(path) switch
    {
        ".html" => "text/html; charset=utf-8",
        ".csv" => "text/csv; charset=utf-8",
        ".json" => "application/json",
        ".png" => "image/png",
        _ => "application/octet-stream",
    };

    private IEnumerable<BlobHierarchyItem> Items(string prefix, int size) =>
        container.GetBlobsByHierarchy(BlobTraits.None, BlobStates.None, "/", prefix, CancellationToken.None).AsPages(pageSizeHint: size).SelectMany(page => page.Values);

    private BlockBlobClient Blob(string path) => container.GetBlockBlobClient(root.Join(path).Name);

    private T OrIfAbsent<T>(T absent, Func<T> call) => BlobFaults.Guard(root, () =>
    {
        try
        {
            return call();
        }
        catch (RequestFailedException fault) when (BlobFaults.IsAbsent(fault))
        {
            return absent;
        }
    });
}
