using System.Diagnostics;
using IcePipeline.Benchmarks.Rig;
using IcePipeline.Client.Commands;

namespace IcePipeline.Benchmarks;

/// <summary>One real process, from its start to its exit.</summary>
/// <param name="PeakMegabytes">The system's own high-water mark of resident memory, of the supervisor and its worker together, last read within 20 ms of the exit.</param>
internal sealed record MeasuredRun(double Seconds, double PeakMegabytes, string Output)
{
    /// <summary>Runs icepipe.</summary>
    public static Task<MeasuredRun> OfAsync(string[] args, CancellationToken cancellation) =>
        OfAsync(new ProcessStartInfo(ThisProgram.FileName, [.. ThisProgram.Arguments, .. args]), cancellation);

    public static async Task<MeasuredRun> OfAsync(ProcessStartInfo start, CancellationToken cancellation)
    {
        start.RedirectStandardOutput = true;
        var clock = Stopwatch.StartNew();

        // Elsewhere the worker could not be found, and only its supervisor would be weighed.
        start.Environment["ICEPIPE_RESTARTS"] = OperatingSystem.IsLinux() ? null : "0";
        using var process = Process.Start(start)!;
        using var stop = cancellation.Register(process.Kill);
        var (output, exit, peak) = (process.StandardOutput.ReadToEndAsync(cancellation), process.WaitForExitAsync(CancellationToken.None), 0L);
        while (await Task.WhenAny(exit, Task.Delay(20, CancellationToken.None)) != exit)
        {
            peak = Math.Max(peak, PeakBytes(process));
        }

        return process.ExitCode == ExitCode.Done
            ? new MeasuredRun(clock.Elapsed.TotalSeconds, peak / 1e6, await output)
            : throw new CommandFailedException($"{start.FileName} {string.Join(' ', start.ArgumentList)} exited with {process.ExitCode}.");
    }

    private static long PeakBytes(Process process)
    {
        try
        {
            return new[] { process.Id, Child.WorkerOf(process.Id) }.Distinct().Sum(id =>
            {
                using var part = Process.GetProcessById(id);
                return Math.Max(part.PeakWorkingSet64, part.WorkingSet64);
            });
        }
        catch (Exception fault) when (fault is InvalidOperationException or ArgumentException)
        {
            // It has just exited.
            return 0;
        }
    }
}
