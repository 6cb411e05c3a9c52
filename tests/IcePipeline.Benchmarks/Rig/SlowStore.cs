using System.Runtime.CompilerServices;
using IcePipeline.Storage;

namespace IcePipeline.Benchmarks.Rig;

/// <summary>A store whose every call first waits, as one across a network does.</summary>
internal sealed class SlowStore(IStore store, Func<Task> wait) : IStore
{
    public string Location => store.Location;

    public Task<StoreEntry?> ReadAsync(string key, CancellationToken cancellation = default) => AfterWaitAsync(() => store.ReadAsync(key, cancellation));

    public Task<bool> ContainsAsync(string key, CancellationToken cancellation = default) => AfterWaitAsync(() => store.ContainsAsync(key, cancellation));

    public Task<string?> SwapAsync(string key, byte[] bytes, string? expectedETag, CancellationToken cancellation = default) =>
        AfterWaitAsync(() => store.SwapAsync(key, bytes, expectedETag, cancellation));

    public async Task DeleteAsync(string key, CancellationToken cancellation = default)
    {
        await wait();
        await store.DeleteAsync(key, cancellation);
    }

    public async IAsyncEnumerable<string> ListAsync(string folder, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        await wait();
        await foreach (var key in store.ListAsync(folder, cancellation))
        {
            yield return key;
        }
    }

    private async Task<T> AfterWaitAsync<T>(Func<Task<T>> call)
    {
        await wait();
        return await call();
    }
}
