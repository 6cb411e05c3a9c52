using System.Security.Cryptography;
using IcePipeline.Pipeline.Read;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Tests.Storage;

public sealed class SourceFileTests
{
    [LinuxFact]
    public async Task A_digest_is_recalled_until_the_file_changes_even_with_its_size_and_date_kept()
    {
        using var folder = new TempFolder();
        var (store, tree, date) = (new FolderStore(folder["store"]), new LocalTree(folder.Root), new DateTime(2012, 3, 30, 0, 0, 0, DateTimeKind.Utc));
        await WriteAsync([1, 2, 3]);
        var first = new SourceFile(tree, "frame");
        first.Load();
        await first.NoteDigestAsync(store, default);
        Assert.Equal(Convert.ToHexStringLower(SHA256.HashData([1, 2, 3])), await RecallAsync());

        await WriteAsync([1, 2, 4]);
        Assert.Null(await RecallAsync());

        async Task WriteAsync(byte[] bytes)
        {
            File.WriteAllBytes(folder["frame"], bytes);
            File.SetLastWriteTimeUtc(folder["frame"], date);
            await Wait.UntilAsync(() => tree.Describe("frame")!.Stamp is not null);
        }

        async Task<string?> RecallAsync()
        {
            var file = new SourceFile(tree, "frame");
            await file.RecallDigestAsync(store, default);
            return file.Digest;
        }
    }
}
