using System.Collections.Concurrent;
using System.Diagnostics;

namespace IcePipeline.Grains.GpuWorker;

/// <summary>Threads for long computation. On the thread pool it would starve Orleans' probes, and get a busy silo voted dead.</summary>
internal sealed class WorkThreads : IDisposable
{
    private readonly BlockingCollection<Action> work = [];
    private readonly Thread[] threads;
    private readonly Action<TimeSpan>? worked;

    /// <param name="worked">Told how long each piece of work took.</param>
    public WorkThreads(string name, int count, Action<TimeSpan>? worked = null)
    {
        this.worked = worked;
        threads = [.. Enumerable.Range(0, count).Select(_ => new Thread(Serve, maxStackSize: 8 << 20) { Name = name, IsBackground = true })];
        Array.ForEach(threads, thread => thread.UnsafeStart());
    }

    /// <summary>Cancelling ends the wait at once. Work that has begun runs to its end unheard.</summary>
    public Task<T> RunAsync<T>(Func<T> compute, CancellationToken cancellation)
    {
        var result = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);

        // The caller's context carries its span.
        var context = ExecutionContext.Capture()!;
        work.Add(() => ExecutionContext.Run(context, _ => Complete(result, compute, cancellation), null), cancellation);
        return result.Task.WaitAsync(cancellation);
    }

    /// <summary>Waits a while for work in hand: libtorch does not take well to a process ending under it.</summary>
    public void Dispose()
    {
        work.CompleteAdding();
        Array.ForEach(threads, thread => thread.Join(TimeSpan.FromSeconds(5)));
    }

    private static void Complete<T>(TaskCompletionSource<T> result, Func<T> compute, CancellationToken cancellation)
    {
        try
        {
            cancellation.ThrowIfCancellationRequested();
            result.SetResult(compute());
        }
        catch (Exception fault)
        {
            result.SetException(fault);
        }
    }

    private void Serve()
    {
        foreach (var action in work.GetConsumingEnumerable())
        {
            var start = Stopwatch.GetTimestamp();
            action();
            worked?.Invoke(Stopwatch.GetElapsedTime(start));
        }
    }
}
