using System.Collections.Concurrent;

namespace IcePipeline.Grains.GpuWorker;

/// <summary>Threads for long computation. On the thread pool it would starve Orleans' probes, and get a busy silo voted dead.</summary>
internal sealed class WorkThreads : IDisposable
{
    private readonly BlockingCollection<Action> work = [];
    private readonly Thread[] threads;

    public WorkThreads(string name, int count)
    {
        threads = [.. Enumerable.Range(0, count).Select(_ => new Thread(Serve, maxStackSize: 8 << 20) { Name = name, IsBackground = true })];
        Array.ForEach(threads, thread => thread.UnsafeStart());
    }

    /// <summary>Cancelling ends the wait at once. Work that has begun runs to its end, and its result is dropped.</summary>
    public Task<T> RunAsync<T>(Func<T> compute, CancellationToken cancellation) => RunAsync(compute, startTimer: null, cancellation);

    /// <param name="startTimer">Called when a thread begins the work. What it returns is disposed of when the work ends.</param>
    public Task<T> RunAsync<T>(Func<T> compute, Func<IDisposable>? startTimer, CancellationToken cancellation)
    {
        var result = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);

        // The caller's context carries its span.
        var context = ExecutionContext.Capture()!;
        work.Add(() => ExecutionContext.Run(context, _ => Complete(result, compute, startTimer, cancellation), null), cancellation);
        return result.Task.WaitAsync(cancellation);
    }

    /// <summary>Waits a while for work in progress, because libtorch can crash if the process ends under it.</summary>
    public void Dispose()
    {
        work.CompleteAdding();
        Array.ForEach(threads, thread => thread.Join(TimeSpan.FromSeconds(5)));
    }

    private static void Complete<T>(TaskCompletionSource<T> result, Func<T> compute, Func<IDisposable>? startTimer, CancellationToken cancellation)
    {
        try
        {
            cancellation.ThrowIfCancellationRequested();
            using var timer = startTimer?.Invoke();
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
            action();
        }
    }
}
