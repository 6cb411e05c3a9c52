using System.Diagnostics;
using System.Text.Json;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Networks;

namespace IcePipeline.Grains.Frame;

/// <summary>How to start a process that runs <see cref="IsolatedTracerChild"/>.</summary>
internal sealed record LoneTracerCommand(string Program, IReadOnlyList<string> Arguments);

/// <summary>
/// If a worker dies while it traces a frame, that frame is retried here, alone in a child process. Only the child's crashes count
/// against it, and the count is kept in memory, so killing the run itself never gets a frame quarantined.
/// </summary>
internal sealed class IsolatedTracer(LoneTracerCommand command, FrameTimeout timeout, TimeProvider time) : IDisposable
{
    public const int Tries = 3;

    // For starting and loading the model, which does not count against a frame.
    private static readonly TimeSpan StartTimeout = TimeSpan.FromMinutes(20);

    private readonly SemaphoreSlim turn = new(1);
    private Process? child;
    private int callers;

    /// <summary>The outcome, and its cause again if that is a crash.</summary>
    public async Task<(FrameOutcome Outcome, string? Crash)> TraceAsync(FrameJob job, CancellationToken cancellation)
    {
        Interlocked.Increment(ref callers);
        try
        {
            await turn.WaitAsync(cancellation);
        }
        finally
        {
            Interlocked.Decrement(ref callers);
        }

        try
        {
            var death = "";
            for (var attempt = 0; attempt < Tries; attempt++)
            {
                if (await TryAsync(job, cancellation) is { } outcome)
                {
                    return (outcome, null);
                }

                death = child!.HasExited
                    ? $"it killed its worker in each of {Tries} tries alone (exit code {child.ExitCode}); it may need more memory than there is."
                    : $"it hung its worker in each of {Tries} tries alone (no answer in {timeout}); $ICEPIPE_FRAME_SECONDS allows longer.";
                EndChild();
            }

            var cause = $"{death} 'icepipe retry' tries it again.";
            return (new FrameOutcome(job.Path, Fate.Quarantined, Cause: cause), cause);
        }
        catch
        {
            EndChild();
            throw;
        }
        finally
        {
            // A child is slow to start, so it stays while others wait.
            if (Volatile.Read(ref callers) == 0)
            {
                EndChild();
            }

            turn.Release();
        }
    }

    public void Dispose()
    {
        EndChild();
        turn.Dispose();
    }

    private async Task<FrameOutcome?> TryAsync(FrameJob job, CancellationToken cancellation)
    {
        child ??= Start();
        await child.StandardInput.WriteLineAsync(JsonSerializer.Serialize(job).AsMemory(), cancellation);
        using var deadline = new CancellationTokenSource(StartTimeout, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, deadline.Token);
        var started = false;
        try
        {
            while (await child.StandardOutput.ReadLineAsync(either.Token) is { } line)
            {
                // Native libraries may print too.
                var message = line.StartsWith('{') ? JsonSerializer.Deserialize<ChildMessage>(line) : null;
                if (message is not null && !started)
                {
                    started = true;
                    deadline.CancelAfter(timeout.Time);
                }

                if (message?.Failure is not null || message?.Outcome is not null)
                {
                    return message.Outcome ?? throw message.ToException();
                }
            }

            await child.WaitForExitAsync(either.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            // A timeout counts as a crash.
        }

        // The child tests its device first, so a GPU that crashes or hangs on everything is told from a frame that does.
        return started ? null : throw (job.Device == Devices.Cpu
            ? new RunFailedException("The separate process for retrying frames ended before it began one.")
            : new DeviceFailedException($"The device {job.Device} on {Environment.MachineName} crashes or hangs on a blank picture. Check it with nvidia-smi."));
    }

    private Process Start()
    {
        var start = new ProcessStartInfo(command.Program, command.Arguments) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true };
        var process = Process.Start(start)!;
        process.BeginErrorReadLine();
        return process;
    }

    private void EndChild()
    {
        using var process = Interlocked.Exchange(ref child, null);
        process?.Kill();
    }
}
