namespace IcePipeline.Grains.GpuWorker;

/// <summary>Limits the memory in use, counted in equal places. Callers are served in turn, and may take several places each.</summary>
internal sealed class MemoryBudget(int places) : IDisposable
{
    private readonly SemaphoreSlim turn = new(1);
    private readonly SemaphoreSlim free = new(places);

    /// <summary>A caller that wants more than the whole budget gets all of it.</summary>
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
