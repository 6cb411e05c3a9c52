using IcePipeline.Common;
using IcePipeline.Storage;

namespace IcePipeline.Tests.Storage;

/// <summary>What every kind of store must do. A new kind derives a class from this one.</summary>
public abstract class StoreContract
{
    /// <summary>A new connection to this test's store, sharing no memory with the others.</summary>
    private protected abstract IStore Open();

    [SkippableTheory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(5_000_000)]
    public async Task Bytes_come_back_as_written(int length)
    {
        var bytes = new byte[length];
        new Random(length).NextBytes(bytes);

        Assert.Null(await Open().ReadAsync("a/b"));
        Assert.False(await Open().ContainsAsync("a/b"));
        Assert.True(await Open().CreateAsync("a/b", bytes));
        Assert.True(await Open().ContainsAsync("a/b"));
        Assert.Equal(bytes, (await Open().ReadAsync("a/b"))!.Bytes);
    }

    [SkippableFact]
    public async Task Of_many_who_create_one_key_exactly_one_succeeds()
    {
        var created = await Task.WhenAll(Enumerable.Range(0, 16).Select(writer => Task.Run(() => Open().CreateAsync("key", [(byte)writer]))));

        Assert.Single(created, success => success);
        Assert.Equal(Array.IndexOf(created, true), (await Open().ReadAsync("key"))!.Bytes[0]);
    }

    [SkippableFact]
    public async Task A_swap_needs_the_newest_tag_even_if_the_bytes_are_the_same()
    {
        var store = Open();
        var first = await store.SwapAsync("key", [1], null);
        var second = await store.SwapAsync("key", [1], first);

        Assert.Null(await store.SwapAsync("key", [2], first));
        Assert.Null(await store.SwapAsync("absent", [2], first));
        Assert.Equal(second, (await store.ReadAsync("key"))!.ETag);
    }

    [SkippableFact]
    public async Task Concurrent_updates_lose_none()
    {
        await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(async () =>
        {
            var store = Open();
            for (var turn = 0; turn < 25; turn++)
            {
                await store.UpdateAsync<int[]>("count", count => [(count?[0] ?? 0) + 1]);
            }
        })));

        Assert.Equal(100, (await Open().RequireAsync<int[]>("count"))[0]);
    }

    [SkippableFact]
    public async Task A_reader_sees_a_whole_entry_while_it_is_replaced()
    {
        var (writer, reader) = (Open(), Open());
        var tag = await writer.SwapAsync("key", new byte[200_000], null);
        var writing = Task.Run(async () =>
        {
            for (byte value = 1; value <= 30; value++)
            {
                tag = await writer.SwapAsync("key", [.. Enumerable.Repeat(value, 200_000)], tag);
            }
        });

        do
        {
            var bytes = (await reader.ReadAsync("key"))!.Bytes;
            Assert.Equal(200_000, bytes.AsSpan().Count(bytes[0]));
        }
        while (!writing.IsCompleted);
        await writing;
    }

    [SkippableFact]
    public async Task Listing_gives_the_keys_under_a_folder_that_were_not_deleted()
    {
        var store = Open();
        foreach (var key in new[] { "a/1", "a/2", "a/b/3", "ab/4" })
        {
            await store.CreateAsync(key, []);
        }

        await store.DeleteAsync("a/2");
        await store.DeleteAsync("never/there");

        Assert.Equal(["a/1", "a/b/3"], (await store.ListAsync("a/").ToListAsync()).Order());
        Assert.Empty(await store.ListAsync("none/").ToListAsync());
    }

    [SkippableTheory]
    [InlineData("../out")]
    [InlineData("/root")]
    [InlineData("Upper")]
    [InlineData("a//b")]
    [InlineData("")]
    public Task What_is_not_a_key_is_refused(string key) => Assert.ThrowsAsync<ArgumentException>(() => Open().CreateAsync(key, []));

    [SkippableFact]
    public async Task A_document_of_a_newer_version_is_refused()
    {
        await Open().CreateAsync("key", """{"version":2,"value":[]}"""u8.ToArray());

        Assert.Contains("newer icepipe", (await Assert.ThrowsAsync<UnusableInputException>(() => Open().GetAsync<int[]>("key"))).Message);
    }
}
