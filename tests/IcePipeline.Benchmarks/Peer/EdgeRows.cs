using System.Diagnostics;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Models;
using IcePipeline.Networks;
using IcePipeline.Networks.Architectures;
using IcePipeline.Networks.Simd;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Benchmarks.Peer;

/// <summary>Files to edge maps, against the tuned peers, which crop as we do. Both sides are timed after start-up and a warm-up on the first frames.</summary>
internal static class EdgeRows
{
    public static Model Shipped => ShippedModels.Find("default")!;

    /// <summary>The paper's size. Its weights are untrained, which makes no difference to the time.</summary>
    public static Task<string> FullWidthModelAsync(Contest contest) => contest.Inputs.ModelAsync("full-width", () =>
    {
        var spec = new NetworkSpec(Width: 1);
        return Model.Create(new ModelCard { Network = spec, Threshold = 0.5 }, InitialWeights.Draw(spec, seed: 1), "the full-width model");
    });

    public static async Task<IEnumerable<Line>> FullWidthAsync(Contest contest) =>
        await MeasureAsync(contest, "full-width", await FullWidthModelAsync(contest), contest.Sizes.FullFrames, contest.Sizes.Batch, ("tuned", 1.5));

    public static async Task<IEnumerable<Line>> ShippedAsync(Contest contest) =>
        await MeasureAsync(contest, "shipped", await contest.Inputs.ModelAsync(Shipped.Digest, () => Shipped), contest.Sizes.ShippedFrames, contest.Sizes.ShippedFrames / 2, ("tuned", 4), ("onnx", 1));

    /// <summary>As a worker does it: frames are read and prepared on shared threads, while the device's thread infers; the SIMD engine infers on the shared ones.</summary>
    /// <returns>With the maps' difference, the pictures' correlation, and the GFLOP of a frame.</returns>
    public static Answer Ours(string engine, string modelPath, string folder, int warmFrames, string evidence)
    {
        SharedCores.LetTorchSleepWhileWaiting();
        var (model, files) = (Model.FromBytes(File.ReadAllBytes(modelPath), modelPath), Directory.GetFiles(folder).Order().ToArray());
        using var threads = new WorkThreads("frames", Environment.ProcessorCount);
        using var detector = Detectors.Load(model, "cpu", Enum.Parse<Engine>(engine, ignoreCase: true));
        Raster Prepare(string file) => model.Card.Method.Tracing.Prepare(FrameReader.Read(file, File.ReadAllBytes(file)), model.Card.Preparation).Picture;
        Raster Cropped(Raster picture) => model.Card.Method.Tracing.Crop(picture).Apply(picture);
        var sideBySide = detector is SimdDetector;

        double Trace(string[] paths)
        {
            var (inHand, operations) = (new Queue<Task<Raster>>(), 0.0);
            for (var next = 0; next < paths.Length || inHand.Count > 0;)
            {
                while (next < paths.Length && inHand.Count < Environment.ProcessorCount + 2)
                {
                    var path = paths[next++];
                    inHand.Enqueue(threads.RunAsync(() => sideBySide ? detector.Maps(Cropped(Prepare(path)))[0] : Cropped(Prepare(path)), CancellationToken.None));
                }

                var done = inHand.Dequeue().Result;
                operations += (sideBySide ? done : detector.Maps(done)[0]).Values.Length * OperationsPerPixel((NetworkSpec)model.Card.Network!);
            }

            return operations;
        }

        // The first frame of the warm-up is the one that the peer prepared.
        var picture = Inputs.ReadGrid(evidence, "picture");
        var (difference, correlation) = (Agreement.OfMaps(detector.Maps(picture)[0], Inputs.ReadGrid(evidence, "map")), Agreement.OfPictures(Prepare(files[0]), picture));
        Trace(files[1..Math.Clamp(warmFrames, 1, files.Length)]);

        var clock = Stopwatch.StartNew();
        var gigaflops = Trace(files) / 1e9 / files.Length;
        return new Answer(clock.Elapsed.TotalSeconds, [difference, correlation, gigaflops]);
    }

    private static async Task<IEnumerable<Line>> MeasureAsync(Contest contest, string weights, string model, int frames, int warmFrames, params (string Form, double Target)[] peers)
    {
        var (folder, engines, warm) = (await contest.Inputs.FramesAsync(frames), contest.Sizes.Engines, Math.Clamp(warmFrames, 1, frames));
        var turns = await contest.TurnsAsync($"Edge maps, {weights}", async _ =>
        {
            var (evidence, answers) = (contest.NewPath(), new Dictionary<string, Answer>());
            foreach (var (form, _) in peers)
            {
                answers[form] = await contest.PeerAsync("edges.py", form, model, folder, warm, contest.Sizes.Batch, evidence);
            }

            foreach (var engine in engines)
            {
                answers[engine] = await contest.OursAsync("edges", engine, model, folder, warm, evidence);
            }

            return answers;
        });
        return turns.Count == 0 ? [] : engines.SelectMany(_ => peers, (engine, peer) =>
        {
            var checks = turns[0][engine].Values!;
            var line = Line.Ratio(
                $"a file to its edge map, {weights} weights, {engine}; {peer.Form} peer",
                turns.Select(turn => (turn[engine].Seconds / frames, turn[peer.Form].Seconds / frames)), peer.Target, "");
            string Rate(double seconds) => $"{checks[2] / seconds:F0} GFLOP/s, {100 * checks[2] / seconds / contest.PeakGflops:F0}% of peak";
            return line with
            {
                Notes = $"{frames} frames, without start-up; ours {Rate(line.OurSeconds)}; peer {Rate(line.OtherSeconds)}; maps differ by {checks[0]:G2} of their spread, pictures correlate to {checks[1]:F3}",
            };
        });
    }

    /// <summary>Of the trunk's convolutions done directly, whatever an engine does to save some.</summary>
    private static double OperationsPerPixel(NetworkSpec spec) => Enumerable.Range(0, spec.Sides).Sum(stage =>
        2.0 * 9 * spec.Channels(stage) * ((stage == 0 ? 1 : spec.Channels(stage - 1)) + (spec.Convolutions(stage) - 1) * spec.Channels(stage)) / (1 << 2 * stage));
}
