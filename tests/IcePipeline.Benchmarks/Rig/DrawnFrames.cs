using IcePipeline.Common;
using IcePipeline.Pipeline.Read;
using IcePipeline.Storage.Files;

namespace IcePipeline.Benchmarks.Rig;

/// <summary>Frames that are cheap to make, for tests of everything but the science: a surface and flat layers in noise, no two alike.</summary>
internal sealed record DrawnFrames(int Count, int SegmentFrames, int Traces, int Bins, double FirstLatitude = 72)
{
    /// <summary>A folder a segment, as in the archive.</summary>
    public void WriteTo(IFileTree tree)
    {
        for (var index = 0; index < Count; index++)
        {
            var (segment, number) = (index / SegmentFrames, index % SegmentFrames + 1);
            var name = FormattableString.Invariant($"{new DateOnly(2012, 3, 1).AddDays(segment / 20):yyyyMMdd}_{segment % 20 + 1:00}");
            var bytes = FrameWriter.Write(Draw(name, number, new Random(index)), "mat5");
            tree.Write($"{name}/{FrameWriter.FileName(name, number, "mat5")}", stream => stream.Write(bytes));
        }
    }

    private Echogram Draw(string segment, int number, Random random)
    {
        var (samples, spacing) = (new Raster(Traces, Bins), Math.Min(Bins / 2, 45));
        for (var at = 0; at < samples.Values.Length; at++)
        {
            var (layer, offset) = Math.DivRem(at % Bins, spacing);
            var echo = (layer == 0 ? 1e4 : 400.0 / layer) * Math.Exp(-Math.Pow(offset - spacing / 2, 2) / 4);
            samples.Values[at] = (float)(10 * Math.Log10(echo + 0.7 + 0.6 * random.NextDouble()));
        }

        return new Echogram
        {
            Samples = samples,
            Scale = SampleScale.Decibels,
            Time = new TimeAxis(3e-6, 0.21e-9),
            Navigation = new Navigation(Along(1.333e9, 0.1), Along(FirstLatitude, 0.00013), Along(-40, 0), Along(3500, 0), Along(0, 0)),
            Recording = new Recording(null, segment, "snow") { Simulated = true },
        };

        double[] Along(double first, double step) => [.. Enumerable.Range((number - 1) * Traces, Traces).Select(trace => first + step * trace)];
    }
}
