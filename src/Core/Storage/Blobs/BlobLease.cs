using Azure;
using Azure.Storage.Blobs.Specialized;
using IcePipeline.Contracts;

namespace IcePipeline.Storage.Blobs;

/// <summary>
/// A lock on an empty blob, which the processes of one owner share: Azure grants a held lease again to whoever proposes its id.
/// If they all die, others wait until its term is over.
/// </summary>
internal sealed class BlobLease : IAsyncDisposable
{
    private static readonly TimeSpan Term = TimeSpan.FromSeconds(30), ReleaseWait = TimeSpan.FromSeconds(2);

    private readonly BlobLeaseClient lease;
    private readonly BlobLocation blob;
    private readonly CancellationTokenSource released = new();
    private Task renewing = Task.CompletedTask;

    private BlobLease(BlobLeaseClient lease, BlobLocation blob) => (this.lease, this.blob) = (lease, blob);

    /// <summary>Null if another owner holds it.</summary>
    public static async Task<IAsyncDisposable?> TryTakeAsync(AzureAccount account, BlobLocation blob, Guid owner, CancellationToken cancellation)
    {
        // A store's write is create-only, and makes the container if need be.
        await new BlobStore(account, blob).CreateAsync("lock", [], cancellation);
        var client = account.Blobs.GetBlobContainerClient(blob.Container).GetBlobClient(blob.Join("lock").Name);
        var held = new BlobLease(client.GetBlobLeaseClient(owner.ToString()), blob);
        if (!await held.AcquireAsync(cancellation))
        {
            return null;
        }

        held.renewing = held.RenewAsync();
        return held;
    }

    public async ValueTask DisposeAsync()
    {
        await released.CancelAsync();
        await renewing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        released.Dispose();

        // A lease that cannot be released expires.
        await ((Task)lease.ReleaseAsync()).WaitAsync(ReleaseWait).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private Task<bool> AcquireAsync(CancellationToken cancellation) => BlobFaults.GuardAsync(blob, async () =>
    {
        try
        {
            await lease.AcquireAsync(Term, cancellationToken: cancellation);
            return true;
        }
        catch (RequestFailedException fault) when (fault.ErrorCode == "LeaseAlreadyPresent")
        {
            return false;
        }
    }, cancellation);

    // Acquiring, unlike renewing, also works after another process of the owner has released it.
    private async Task RenewAsync()
    {
        using var timer = new PeriodicTimer(Term / 6);
        while (await timer.WaitForNextTickAsync(released.Token))
        {
            try
            {
                await AcquireAsync(released.Token);
            }
            catch (OutageException)
            {
                // Whoever is about to change files takes the lock again, and so finds out if it was lost meanwhile.
            }
        }
    }
}
