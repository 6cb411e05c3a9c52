using System.CommandLine;
using IcePipeline.Client.Commands;

namespace IcePipeline.Benchmarks.Peer;

/// <summary>Runs this program and the Python peer in turn, on the same files, cores and weights, and prints their ratios.</summary>
internal static class PeerBenchmark
{
    private static readonly OrderedDictionary<string, Func<Contest, Task<IEnumerable<Line>>>> Rows = new()
    {
        ["full"] = EdgeRows.FullWidthAsync,
        ["shipped"] = EdgeRows.ShippedAsync,
        ["campaign"] = CampaignRows.CampaignAsync,
        ["archive"] = CampaignRows.ArchiveAsync,
        ["latency"] = LatencyRows.MeasureAsync,
        ["overhead"] = OverheadRow.MeasureAsync,
        ["scoring"] = ScoringRow.MeasureAsync,
        ["large"] = LargeRow.MeasureAsync,
        ["training"] = TrainingRow.MeasureAsync,
    };

    public static Verb Create()
    {
        var usual = new Sizes();
        var rows = new Option<string[]>("--rows") { Description = "The rows to measure; 'campaign' gives the rerun too.", AllowMultipleArgumentsPerToken = true, DefaultValueFactory = _ => [.. Rows.Keys] };
        rows.AcceptOnlyFromAmong([.. Rows.Keys]);
        var engines = new Option<string[]>("--engines") { Description = "Our engines.", AllowMultipleArgumentsPerToken = true, DefaultValueFactory = _ => usual.Engines };
        var formats = new Option<string[]>("--formats") { Description = "The large frame's formats.", AllowMultipleArgumentsPerToken = true, DefaultValueFactory = _ => usual.Formats };
        formats.AcceptOnlyFromAmong(usual.Formats);
        var data = Options.WithDefault("--data", Path.Combine(Path.GetTempPath(), "icepipe-peer"), "Where the inputs are kept from one run to the next; they take 7 GB.");
        var python = Options.WithDefault("--python", Options.Variable("ICEPIPE_PEER_PYTHON") ?? "python", "A Python with PyTorch, SciPy, h5py, Pillow, safetensors, ONNX and ONNX Runtime.");
        var program = new Option<string?>("--program") { Description = "A published icepipe, to run the whole campaigns. [default: the one built with this]" };
        var repeats = Options.WithDefault("--repeats", usual.Repeats, "Turns that each side takes; 0 only makes the inputs.");
        var torchCampaigns = Options.WithDefault("--torch-campaigns", usual.TorchCampaigns, "The most turns of the whole campaign with the torch engine, which is the longest measure.");
        var frames = Options.WithDefault("--frames", usual.Frames, "Frames in the campaign.");
        var archiveFrames = Options.WithDefault("--archive-frames", usual.ArchiveFrames, "Frames in the campaign of the archive's size.");
        var warmFrames = Options.WithDefault("--warm-frames", usual.WarmFrames, "Frames in the warm campaign.");
        var fullFrames = Options.WithDefault("--full-frames", usual.FullFrames, "Frames timed with the full-width network.");
        var shippedFrames = Options.WithDefault("--shipped-frames", usual.ShippedFrames, "Frames timed with the shipped network.");
        var batch = Options.WithDefault("--batch", usual.Batch, "Frames in the tuned peer's batch.");
        var scored = Options.WithDefault("--scored-frames", usual.ScoredFrames, "Frames that we score.");
        var stride = Options.WithDefault("--scored-stride", usual.ScoredStride, "The peer scores one in so many of them.");
        var traces = Options.WithDefault("--large-traces", usual.LargeTraces, "The large frame's width.");
        var bins = Options.WithDefault("--large-bins", usual.LargeBins, "The large frame's height.");
        var steps = Options.WithDefault("--steps", usual.Steps, "Training steps timed.");
        return new Verb("peer", "Measure icepipe beside PyTorch and SciPy.", "dotnet run --project tests/IcePipeline.Benchmarks -- peer")
        {
            rows, engines, formats, data, python, program, repeats, torchCampaigns, frames, archiveFrames, warmFrames, fullFrames, shippedFrames, batch, scored, stride, traces, bins, steps,
        }.Does(async call =>
        {
            var sizes = new Sizes
            {
                Engines = call.Get(engines),
                Formats = call.Get(formats),
                Program = call.Get(program),
                Repeats = call.Get(repeats),
                TorchCampaigns = call.Get(torchCampaigns),
                Frames = call.Get(frames),
                ArchiveFrames = call.Get(archiveFrames),
                WarmFrames = call.Get(warmFrames),
                FullFrames = call.Get(fullFrames),
                ShippedFrames = call.Get(shippedFrames),
                Batch = call.Get(batch),
                ScoredFrames = call.Get(scored),
                ScoredStride = call.Get(stride),
                LargeTraces = call.Get(traces),
                LargeBins = call.Get(bins),
                Steps = call.Get(steps),
            };
            using var contest = new Contest(call, sizes, call.Get(data), call.Get(python), PeakRate.MeasureGflops());
            return await MeasureAsync(call, contest, call.Get(rows));
        });
    }

    private static async Task<int> MeasureAsync(Invocation call, Contest contest, string[] rows)
    {
        var lines = new List<Line>();
        foreach (var row in rows)
        {
            // Each is shown as soon as it is known, so that a later failure loses nothing.
            foreach (var line in await Rows[row](contest))
            {
                lines.Add(line);
                await call.Notes.WriteLineAsync(line.ToString());
            }
        }

        return call.Answer(new { Cores = Environment.ProcessorCount, contest.PeakGflops, contest.Sizes, Lines = lines },
        [
            $"Simulated frames, {Environment.ProcessorCount} cores, measured peak {contest.PeakGflops:F0} GFLOP/s in single precision. Medians, with the least and the most of {contest.Sizes.Repeats} turns.",
            "",
            "| measure | ours | beside | result | target | notes |",
            "| --- | --- | --- | --- | --- | --- |",
            .. lines.Select(line => line.ToString()),
        ]);
    }
}
