using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Pipeline.Read;
using IcePipeline.Storage;

namespace IcePipeline.Tests.Support;

/// <summary>An input, a store and result folders in one temporary folder, with small frames to fill the input.</summary>
internal sealed class Bench : IDisposable
{
    public const string Segment = "20120330_04";

    private readonly TempFolder folder = new();

    public string Input => this["in"];

    public string Output => this["out"];

    public string Store => this["store"];

    public CampaignRequest Request => new(Input, Output) { Model = "classical" };

    public string this[string path] => Locations.Resolve(folder[path]);

    /// <summary>A surface at bin 40 and three flat layers, in noise, flown north at 14.5 m a trace.</summary>
    public static Echogram Frame(int number, int traces = 80, int bins = 240, string? season = null)
    {
        var (random, samples) = (new Random(number), new Raster(traces, bins));
        for (var at = 0; at < samples.Values.Length; at++)
        {
            var bin = at % bins;
            var power = Echo(bin, 40, 1e4) + Echo(bin, 85, 400) + Echo(bin, 130, 300) + Echo(bin, 175, 200) + 0.7 + 0.6 * random.NextDouble();
            samples.Values[at] = (float)(10 * Math.Log10(power));
        }

        return new Echogram
        {
            Samples = samples,
            Scale = SampleScale.Decibels,
            Time = new TimeAxis(3e-6, 0.21e-9),
            Navigation = new Navigation(Along(1.333e9, 0.1), Along(72, 0.00013), Along(-40, 0), Along(3500, 0), Along(0, 0)),
            Recording = new Recording(season, Segment, "snow"),
        };

        static double Echo(int bin, int centre, double peak) => peak * Math.Exp(-(bin - centre) * (bin - centre) / 4.0);
        double[] Along(double first, double step) => [.. Enumerable.Range((number - 1) * traces, traces).Select(trace => first + step * trace)];
    }

    public static FrameCounts Counts(Outcome outcome)
    {
        Assert.True(outcome.ExitCode is 0 or 3, outcome.Error);
        return Report(outcome).Frames;
    }

    public static CampaignReport Report(Outcome outcome) => System.Text.Json.JsonSerializer.Deserialize<CampaignReport>(outcome.Output, Json.Options)!;

    /// <summary>Each layers.csv under a result folder, by transect.</summary>
    public static Dictionary<string, string> Tables(string output) => Directory.GetFiles(output, "layers.csv", SearchOption.AllDirectories)
        .ToDictionary(path => Path.GetFileName(Path.GetDirectoryName(path))!, path => Digests.OfBytes(File.ReadAllBytes(path)));

    public Bench WithFrames(int count, string under = "", string format = "mat5", int traces = 80, int bins = 240, string? season = null)
    {
        for (var number = 1; number <= count; number++)
        {
            Put(Path.Combine(under, FrameWriter.FileName(Segment, number, format)), FrameWriter.Write(Frame(number, traces, bins, season), format));
        }

        return this;
    }

    public void Put(string path, byte[] bytes) => AtomicFile.Write(Path.Combine(Input, path), bytes);

    public string[] Run(string input = "in", string output = "out", string store = "store", params string[] more) =>
        ["run", this[input], "--out", this[output], "--store", this[store], .. more.Contains("--model") ? [] : new[] { "--model", "classical" }, "--json", .. more];

    public int Entries(string kind) =>
        Directory.Exists(Path.Combine(Store, kind)) ? Directory.GetFiles(Path.Combine(Store, kind), "*", SearchOption.AllDirectories).Length : 0;

    public void Dispose() => folder.Dispose();
}
