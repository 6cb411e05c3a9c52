namespace IcePipeline.Grains.GpuWorker;

/// <summary>Bounds what is in hand at once, and so memory. Takers are served in turn, and may need several places.</summary>
internal sealed class MemoryBudget(int places) : IDisposable
{
    private readonly SemaphoreSlim turn = new(1);
    private readonly SemaphoreSlim free = new(places);

    /// <summary>One who wants more than there is gets it all.</summary>
    public async Task<IDisposable> TakeAsync(long wanted, CancellationToken cancellation)
    {
        var share = new Share(free);
        await turn.WaitAsync(cancellation);
        try
        {
            for (; share.Places < Math.Clamp(wanted, 1, places); share.Places++)
            {
                await free.WaitAsync(cancellation);
            }

            return share;
        }
        catch (OperationCanceledException)
        {
            share.Dispose();
            throw;
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose()
    {
        turn.Dispose();
        free.Dispose();
    }

    private sealed class Share(SemaphoreSlim free) : IDisposable
    {
        public int Places { get; set; }

        public void Dispose()
        {
            for (; Places > 0; Places--)
            {
                free.Release();
            }
        }
    }
}
