using IcePipeline.Benchmarks.Rig;
using IcePipeline.Contracts;
using IcePipeline.Storage;
using IcePipeline.Storage.Blobs;

namespace IcePipeline.Tests.Storage;

public sealed class BlobStoreTests(Emulator emulator) : StoreContract, IClassFixture<Emulator>
{
    private readonly Azurite azurite = emulator.Azurite;
    private readonly BlobLocation root = Emulator.NewPrefix();

    [SkippableFact]
    public async Task An_update_whose_answer_is_lost_is_applied_once()
    {
        using var relay = new Relay(azurite.BlobPort);
        var store = new BlobStore(new AzureAccount(azurite.ConnectionString(relay.Port)), root);
        await store.PutAsync<int[]>("count", [0]);

        relay.LoseAnAnswer();
        await store.UpdateAsync<int[]>("count", count => [count![0] + 1]);

        Assert.Equal(1, (await Open().RequireAsync<int[]>("count"))[0]);
    }

    [SkippableFact]
    public async Task Storage_that_is_away_or_refuses_the_key_is_an_outage_and_never_an_absent_entry()
    {
        using var relay = new Relay(azurite.BlobPort);
        relay.Cut();
        var wrongKey = azurite.ConnectionString().Replace(azurite.Key, Convert.ToBase64String(new byte[64]), StringComparison.Ordinal);

        foreach (var account in new AzureAccount[] { new(azurite.ConnectionString(relay.Port)), new(wrongKey) })
        {
            var (store, tree) = (new BlobStore(account, root), new BlobTree(account, root));
            Func<Task>[] calls =
            [
                () => store.ReadAsync("key"), () => store.ContainsAsync("key"), () => store.CreateAsync("key", []), () => store.ListAsync("a/").ToListAsync().AsTask(),
                () => Task.Run(() => tree.List("")), () => Task.Run(() => tree.Describe("file")),
            ];
            await Task.WhenAll(calls.Select(Assert.ThrowsAsync<OutageException>));
        }
    }

    private protected override IStore Open() => new BlobStore(azurite.Account, root);
}
