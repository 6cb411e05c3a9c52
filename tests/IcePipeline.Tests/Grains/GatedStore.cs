using IcePipeline.Storage;

namespace IcePipeline.Tests.Grains;

/// <summary>A store whose writes of inferred frames wait for a gate, so that a test can act while a campaign is surely in mid-run.</summary>
internal sealed class GatedStore(IStore inner) : IStore
{
    public TaskCompletionSource Reached { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public TaskCompletionSource Gate { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public string Location => inner.Location;

    public async Task<string?> SwapAsync(string key, byte[] bytes, string? expectedETag, CancellationToken cancellation = default)
    {
        if (key.StartsWith("inferred/", StringComparison.Ordinal))
        {
            Reached.TrySetResult();
            await Gate.Task.WaitAsync(cancellation);
        }

        return await inner.SwapAsync(key, bytes, expectedETag, cancellation);
    }

    public Task<StoreEntry?> ReadAsync(string key, CancellationToken cancellation = default) => inner.ReadAsync(key, cancellation);

    public Task<bool> ContainsAsync(string key, CancellationToken cancellation = default) => inner.ContainsAsync(key, cancellation);

    public Task DeleteAsync(string key, CancellationToken cancellation = default) => inner.DeleteAsync(key, cancellation);

    public IAsyncEnumerable<string> ListAsync(string folder, CancellationToken cancellation = default) => inner.ListAsync(folder, cancellation);
}
