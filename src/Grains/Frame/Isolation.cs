using System.Diagnostics;
using System.Text.Json;
using IcePipeline.Contracts;
using IcePipeline.Plans;

namespace IcePipeline.Grains.Frame;

/// <summary>How to start a process that runs <see cref="LoneTracer"/>.</summary>
internal sealed record LoneTracerCommand(string Program, IReadOnlyList<string> Arguments);

/// <summary>
/// Runs suspect frames one at a time in a child process. Only a death that this process survives and sees counts against a
/// frame, and the count is kept nowhere else, so killing the run itself, however often, convicts no frame.
/// </summary>
internal sealed class Isolation(LoneTracerCommand command, FrameLimit limit, TimeProvider time) : IDisposable
{
    public const int Tries = 3;

    // To start and load the model, which is no frame's doing.
    private static readonly TimeSpan Starting = TimeSpan.FromMinutes(20);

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
                    : $"it hung its worker in each of {Tries} tries alone (no answer in {limit}); $ICEPIPE_FRAME_SECONDS allows longer.";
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
        using var patience = new CancellationTokenSource(Starting, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, patience.Token);
        var started = false;
        try
        {
            while (await child.StandardOutput.ReadLineAsync(either.Token) is { } line)
            {
                // Native libraries may print too.
                var news = line.StartsWith('{') ? JsonSerializer.Deserialize<LoneNews>(line) : null;
                if (news is not null && !started)
                {
                    started = true;
                    patience.CancelAfter(limit.Time);
                }

                if (news?.Failure is not null || news?.Outcome is not null)
                {
                    return news.Outcome ?? throw (news.Passing ? new OutageException(news.Failure!) : new RunFailedException(news.Failure!));
                }
            }

            await child.WaitForExitAsync(either.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            // Out of patience, which counts as a death.
        }

        return started ? null : throw new RunFailedException("The process that tries frames alone ended before it began one.");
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
