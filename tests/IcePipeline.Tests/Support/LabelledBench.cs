using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Score.Labels;
using IcePipeline.Storage;

namespace IcePipeline.Tests.Support;

/// <summary>Three segments of two small labelled frames, not marked as simulated, and commands that train a tiny network on them.</summary>
internal sealed class LabelledBench : IDisposable
{
    private readonly TempFolder folder = new();

    public LabelledBench()
    {
        for (var index = 0; index < 6; index++)
        {
            Put($"20120330_0{1 + index / 2}", 1 + index, labelBins: 240);
        }
    }

    public static string[] Tiny { get; } = ["--crop-rows", "48", "--crop-columns", "32", "--batch", "2"];

    public string this[string path] => folder[path];

    /// <summary>Adds a frame, with labels of this many bins if any, and gives its file's name.</summary>
    public string Put(string segment, int number, int? labelBins)
    {
        var name = FrameWriter.FileName(segment, number, "mat5");
        AtomicFile.Write(this[$"frames/{name}"], FrameWriter.Write(Bench.Frame(number) with { Recording = new Recording(null, segment, "snow") }, "mat5"));
        if (labelBins is { } bins)
        {
            var labels = new LayerLabels(80, bins, [.. new[] { 40f, 85, 130, 175 }.Select(bin => Enumerable.Repeat(bin, 80).ToArray())]);
            AtomicFile.Write(this[$"labels/{LabelWriter.FileName(name, "mat5")}"], LabelWriter.Write(labels, "mat5"));
        }

        return name;
    }

    public string[] Command(string verb, string flags, string store = "store") =>
        [verb, this["frames"], "--labels", this["labels"], "--store", this[store], "--json", .. Tiny, .. flags.Split(' ')];

    public int Entries(string kind) => Directory.Exists(this[$"store/{kind}"]) ? Directory.GetFiles(this[$"store/{kind}"], "*", SearchOption.AllDirectories).Length : 0;

    public void Dispose() => folder.Dispose();
}
