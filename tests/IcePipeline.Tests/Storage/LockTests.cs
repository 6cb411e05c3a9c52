using IcePipeline.Storage.Blobs;
using IcePipeline.Storage.Files;

namespace IcePipeline.Tests.Storage;

public sealed class LockTests(Emulator emulator) : IClassFixture<Emulator>
{
    [Fact]
    public async Task A_folders_lock_is_one_owners_at_a_time_and_a_dead_holder_is_not_waited_for()
    {
        using var temp = new TempFolder();
        await AssertOneOwnerAsync(owner => FolderLock.TryTakeAsync(temp["out/locks"], owner, default));

        File.WriteAllText(Path.Combine(Directory.CreateDirectory(temp["out/locks"]).FullName, "left-by-a-killed-process"), "");
        var racing = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Task.Run(() => FolderLock.TryTakeAsync(temp["out/locks"], Guid.NewGuid(), default))));
        await Assert.Single(racing.OfType<IAsyncDisposable>()).DisposeAsync();
        Assert.Empty(Directory.GetFiles(temp["out/locks"]));
    }

    [SkippableFact]
    public Task A_blobs_lease_is_one_owners_at_a_time()
    {
        var (account, place) = (emulator.Azurite.Account, Emulator.NewPrefix());
        return AssertOneOwnerAsync(owner => BlobLease.TryTakeAsync(account, place, owner, default));
    }

    private static async Task AssertOneOwnerAsync(Func<Guid, Task<IAsyncDisposable?>> take)
    {
        var (owner, other) = (Guid.NewGuid(), Guid.NewGuid());
        await using (var frozen = await take(owner))
        await using (var restarted = await take(owner))
        {
            Assert.Equal((true, true, null), (frozen is not null, restarted is not null, await take(other)));
        }

        await using var next = await take(other);
        Assert.NotNull(next);
    }
}
