using IcePipeline.Storage;

namespace IcePipeline.Tests.Storage;

public sealed class FolderStoreTests : StoreContract, IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task An_entry_cut_short_or_changed_anywhere_is_absent_and_can_be_made_again()
    {
        var store = Open();
        await store.CreateAsync("key", [1, 2, 3, 4]);
        var whole = File.ReadAllBytes(folder["store/key"]);
        var damaged = Enumerable.Range(0, whole.Length).SelectMany(at => new[] { whole[..at], [.. whole[..at], (byte)~whole[at], .. whole[(at + 1)..]] });

        foreach (var bytes in damaged)
        {
            File.WriteAllBytes(folder["store/key"], bytes);
            Assert.Null(await store.ReadAsync("key"));
            Assert.True(await store.CreateAsync("key", [5]));
        }
    }

    [Fact]
    public async Task Reading_makes_nothing_on_disk()
    {
        await Open().ReadAsync("a/b");
        await Open().ListAsync("a/").ToListAsync();

        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    private protected override IStore Open() => new FolderStore(folder["store"]);
}
