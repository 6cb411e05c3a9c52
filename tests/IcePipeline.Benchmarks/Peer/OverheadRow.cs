using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime;
using System.Runtime.InteropServices;
using IcePipeline.Campaigns.Telemetry;
using IcePipeline.Client.Commands;
using IcePipeline.Silo;

namespace IcePipeline.Benchmarks.Peer;

/// <summary>
/// Where a warm campaign's CPU time goes. One process runs the same campaign again and again, each time with an empty store, and
/// each stage's span is charged its thread's CPU time. The process is told that it has one core, so that no stage has helper threads.
/// </summary>
internal static class OverheadRow
{
    private const int WarmUps = 2;
    private const int ThreadCpuClock = 3;

    private static readonly string[] Science = ["read", "prepare", "infer", "thin", "pick"];
    private static readonly string[] Stages = [.. Science, "fetch", "assemble"];

    // Each turn's seconds in every stage, then in the compiler, then in all.
    private static readonly int Width = Stages.Length + 2;

    public static async Task<IEnumerable<Line>> MeasureAsync(Contest contest)
    {
        var (frames, lines) = (contest.Sizes.WarmFrames, new List<Line>());
        var folder = await contest.Inputs.FramesAsync(frames);
        foreach (var engine in contest.Sizes.Engines.Where(_ => contest.Sizes.Repeats > 0 && OperatingSystem.IsLinux()))
        {
            var start = OurSide.Start("overhead", engine, folder, contest.NewPath(), contest.Sizes.Repeats);
            start.Environment["DOTNET_PROCESSOR_COUNT"] = start.Environment["OMP_NUM_THREADS"] = start.Environment["DOTNET_TC_DelaySingleProcMultiplier"] = "1";
            double[][] turns = [.. (await contest.RunAsync(start)).Values!.Chunk(Width)];
            double PerFrame(Func<double[], double> seconds) => Figure.Of(turns.Select(seconds)).Median / frames;
            static double Outside(double[] turn) => turn[^1] - turn[..Science.Length].Sum();

            var share = Figure.Of(turns.Select(turn => 100 * Outside(turn) / turn[^1]));
            var profile = Stages.Select((stage, index) => $"{stage} {1000 * PerFrame(turn => turn[index]):F1}");
            lines.Add(new Line(
                $"a warm campaign's CPU time a frame outside reading, preparing, network and picking, {engine}; all of it", PerFrame(Outside), PerFrame(turn => turn[^1]), share, "%", "under 10%", share.Median < 10,
                $"{frames} frames; ms a frame: {string.Join(", ", profile)}, the rest {1000 * PerFrame(turn => turn[^1] - turn[..Stages.Length].Sum()):F1} (compiling {1000 * PerFrame(turn => turn[^2]):F1})"));
        }

        return lines;
    }

    public static Answer Ours(string engine, string frames, string scratch, int turns)
    {
        var spent = new ConcurrentDictionary<string, double>();
        void Charge(Activity span, int sign) => spent.AddOrUpdate(span.OperationName, _ => sign * ThreadSeconds(), (_, sum) => sum + sign * ThreadSeconds());
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == Instruments.Name,
            Sample = (ref options) => Stages.Contains(options.Name) ? ActivitySamplingResult.AllData : ActivitySamplingResult.None,
            ActivityStarted = span => Charge(span, -1),
            ActivityStopped = span => Charge(span, 1),
        };
        ActivitySource.AddActivityListener(listener);

        var values = new List<double>();
        for (var turn = -WarmUps; turn < turns; turn++)
        {
            spent.Clear();
            using var report = new StringWriter();
            var (cpu, compiling) = (Environment.CpuUsage.TotalTime, JitInfo.GetCompilationTime());
            var exit = CommandLine.RunAsync(CommandList.Create(), CampaignRows.Run(frames, scratch, engine), report, TextWriter.Null).GetAwaiter().GetResult();
            (cpu, compiling) = (Environment.CpuUsage.TotalTime - cpu, JitInfo.GetCompilationTime() - compiling);
            Agreement.Require(exit == ExitCode.Done && CampaignRows.Counts(report.ToString()).Computed == Directory.GetFiles(frames).Length, "the warm campaign left frames undone");
            Directory.Delete(scratch, recursive: true);
            values.AddRange(turn < 0 ? [] : [.. Stages.Select(stage => spent[stage]), compiling.TotalSeconds, cpu.TotalSeconds]);
        }

        return new Answer(0, [.. values]);
    }

    private static double ThreadSeconds() => ClockGetTime(ThreadCpuClock, out var time) == 0 ? time.Seconds + 1e-9 * time.Nanoseconds : double.NaN;

    [DllImport("libc", EntryPoint = "clock_gettime")]
    private static extern int ClockGetTime(int clock, out TimeSpec time);

    private readonly record struct TimeSpec(long Seconds, long Nanoseconds);
}
