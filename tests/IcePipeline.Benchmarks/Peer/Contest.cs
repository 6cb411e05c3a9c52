using System.Diagnostics;
using System.Text.Json;
using IcePipeline.Client.Commands;
using IcePipeline.Common;

namespace IcePipeline.Benchmarks.Peer;

/// <summary>What either side's process prints.</summary>
/// <param name="Seconds">Of the timed part, by its own clock.</param>
/// <param name="Values">Whatever shows that both sides did the same work.</param>
internal sealed record Answer(double Seconds, double[]? Values = null)
{
    public double ProcessSeconds { get; init; }

    public double PeakMegabytes { get; init; }
}

/// <summary>Starts each side's turn as a process of its own, so that neither inherits a warm heap or leaves threads behind.</summary>
internal sealed class Contest(Invocation call, Sizes sizes, string data, string python, double peakGflops) : IDisposable
{
    private readonly string _scratch = Directory.CreateDirectory(Path.Combine(Path.GetFullPath(data), $"scratch-{Environment.ProcessId}")).FullName;
    private int _paths;

    public Sizes Sizes => sizes;

    public double PeakGflops => peakGflops;

    public CancellationToken Cancellation => call.Cancellation;

    public Inputs Inputs { get; } = new(Path.GetFullPath(data), call.Notes, call.Cancellation);

    public string NewPath() => Path.Combine(_scratch, $"{_paths++}");

    public async Task<List<T>> TurnsAsync<T>(string what, Func<int, Task<T>> turn)
    {
        var turns = new List<T>();
        while (turns.Count < sizes.Repeats)
        {
            await call.Notes.WriteLineAsync($"{what}: turn {turns.Count + 1} of {sizes.Repeats}");
            turns.Add(await turn(turns.Count));
        }

        return turns;
    }

    public Task<Answer> PeerAsync(string script, params object[] args) =>
        RunAsync(new ProcessStartInfo(python, [Path.Combine(AppContext.BaseDirectory, "peer", script), .. args.Select(arg => $"{arg}")]));

    /// <summary>Runs one of <see cref="OurSide"/>'s jobs.</summary>
    public Task<Answer> OursAsync(string job, params object[] args) => RunAsync(OurSide.Start(job, args));

    public async Task<Answer> RunAsync(ProcessStartInfo start)
    {
        try
        {
            var run = await MeasuredRun.OfAsync(start, Cancellation);
            return JsonSerializer.Deserialize<Answer>(run.Output, Json.Options)! with { ProcessSeconds = run.Seconds, PeakMegabytes = run.PeakMegabytes };
        }
        catch (System.ComponentModel.Win32Exception fault)
        {
            throw new CommandFailedException($"{fault.Message} Name the peer's Python with --python.");
        }
    }

    public void Dispose() => Directory.Delete(_scratch, recursive: true);
}
