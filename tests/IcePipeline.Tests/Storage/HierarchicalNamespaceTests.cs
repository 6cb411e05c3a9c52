using System.Net;
using IcePipeline.Benchmarks.Rig;
using IcePipeline.Storage.Blobs;

namespace IcePipeline.Tests.Storage;

/// <summary>Azurite has no hierarchical namespace. Its folders are feigned with the marks and the answers of the real service.</summary>
public sealed class HierarchicalNamespaceTests(Emulator emulator) : IClassFixture<Emulator>
{
    [SkippableFact]
    public async Task A_folder_is_neither_a_file_nor_an_entry_of_the_store()
    {
        var (account, root) = (emulator.Azurite.Account, Emulator.NewPrefix());
        var store = new BlobStore(account, root);
        await store.SwapAsync("runs/out/setup", [1], null);
        var folder = account.Blobs.GetBlobContainerClient(root.Container).GetBlobClient(root.Join("runs/out").Name);
        await folder.UploadAsync(BinaryData.Empty, new Azure.Storage.Blobs.Models.BlobUploadOptions { Metadata = new Dictionary<string, string> { ["hdi_isfolder"] = "true" } });

        Assert.Equal(["runs/out/setup"], await store.ListAsync("runs/").ToListAsync());
        Assert.Null(new BlobTree(account, root).Describe("runs/out"));
    }

    [Theory]
    [InlineData(409, "DirectoryIsNotEmpty", false)]
    [InlineData(400, "OperationNotSupportedOnDirectory", false)]
    [InlineData(409, "SnapshotsPresent", true)]
    public async Task A_folder_that_cannot_be_deleted_is_left_as_on_a_disk(int status, string code, bool fails)
    {
        var address = $"http://127.0.0.1:{SparePorts.Take()}/account";
        using var service = new HttpListener { Prefixes = { $"{address}/" } };
        service.Start();
        var tree = new BlobTree(new AzureAccount($"BlobEndpoint={address};SharedAccessSignature=sig=none"), BlobLocation.Parse("az://results"));

        var deleting = Task.Run(() => Record.Exception(() => tree.Delete("transects/stale")));
        using (var response = (await service.GetContextAsync().WaitAsync(Wait.Limit)).Response)
        {
            (response.StatusCode, response.Headers["x-ms-error-code"]) = (status, code);
        }

        Assert.Equal(fails, await deleting is not null);
    }
}
