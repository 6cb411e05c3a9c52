using System.Diagnostics;
using IcePipeline.Formats.Matlab;
using IcePipeline.Methods;
using IcePipeline.Pipeline.Read;
using IcePipeline.Simulation;

namespace IcePipeline.Benchmarks.Peer;

/// <summary>Reading and preparing one large frame in a fresh process. The clock leaves out the peer's imports, but not our compiling.</summary>
internal static class LargeRow
{
    private const double MostArrays = 3;

    public static async Task<IEnumerable<Line>> MeasureAsync(Contest contest)
    {
        var (traces, bins, lines) = (contest.Sizes.LargeTraces, contest.Sizes.LargeBins, new List<Line>());
        var echogram = new Lazy<Echogram>(() => SimulatedCampaign.Frame(new SimulationSettings(1) { Traces = traces, Bins = bins }, 0).Frame.Echogram);
        foreach (var format in contest.Sizes.Formats)
        {
            var file = await FileAsync(contest, echogram, format);
            var turns = await contest.TurnsAsync($"Large frame, {format}", async _ =>
            {
                var evidence = contest.NewPath();
                return (Peer: await contest.PeerAsync("large.py", file, evidence), Ours: await contest.OursAsync("large", file, evidence));
            });
            if (turns is [({ Values: [var peerRows, var peerColumns] }, { Values: [var rows, var columns, var correlation] }), ..])
            {
                Agreement.Require(Math.Abs(peerRows * peerColumns / (rows * columns) - 1) < 0.02, $"the pictures are {rows} x {columns} and {peerRows} x {peerColumns}");
                var arrayMegabytes = 1e-6 * sizeof(float) * traces * bins;
                var (ours, peers) = (turns.Max(turn => turn.Ours.PeakMegabytes) / arrayMegabytes, turns.Max(turn => turn.Peer.PeakMegabytes) / arrayMegabytes);
                var line = Line.Ratio(
                    $"reading and preparing {traces:N0} × {bins:N0}, {format}; NumPy and SciPy", turns.Select(turn => (turn.Ours.Seconds, turn.Peer.Seconds)), 1.5,
                    $"without start-up; the process peaks at {ours:F2} arrays, the peer's at {peers:F2}; pictures of {rows} × {columns} correlate to {correlation:F3}");
                lines.Add(line with { Target = $"{line.Target} in under {MostArrays} arrays", Met = line.Met && ours < MostArrays });
            }
        }

        return lines;
    }

    /// <returns>With the picture's rows and columns, and its correlation with the peer's.</returns>
    public static Answer Ours(string file, string evidence)
    {
        var clock = Stopwatch.StartNew();
        var picture = MethodList.Default.Tracing.Prepare(Read(file), MethodList.Default.Tracing.Preparation).Picture;
        return new Answer(clock.Elapsed.TotalSeconds, [picture.Rows, picture.Columns, Agreement.OfPictures(picture, Inputs.ReadGrid(evidence, "picture"))]);
    }

    // Apart, so that nothing holds the file's bytes while the frame is prepared, as in a worker.
    private static Echogram Read(string file) => FrameReader.Read(file, File.ReadAllBytes(file));

    private static Task<string> FileAsync(Contest contest, Lazy<Echogram> echogram, string format) =>
        contest.Inputs.GetAsync($"large-{contest.Sizes.LargeTraces}x{contest.Sizes.LargeBins}.{format}", async draft => await (format switch
        {
            "tiff" or "jpeg" => contest.PeerAsync("large.py", "--convert", await FileAsync(contest, echogram, "png"), draft),
            "mat5-deflate" => File.WriteAllBytesAsync(draft, Mat5Writer.Write(MatFrame.Variables(echogram.Value), compress: true)),
            _ => File.WriteAllBytesAsync(draft, FrameWriter.Write(echogram.Value, format)),
        }));
}
