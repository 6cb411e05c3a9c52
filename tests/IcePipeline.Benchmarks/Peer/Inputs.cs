using IcePipeline.Common;
using IcePipeline.Formats.Weights;
using IcePipeline.Models;
using IcePipeline.Pipeline.Read;
using IcePipeline.Simulation;

namespace IcePipeline.Benchmarks.Peer;

/// <summary>The files that both sides read. Each is made once, and is there whole or not at all.</summary>
internal sealed class Inputs(string folder, TextWriter notes, CancellationToken cancellation)
{
    // About 250 km.
    private const int SegmentFrames = 70;

    public static Raster ReadGrid(string path, string name)
    {
        var array = Safetensors.Read(path, File.ReadAllBytes(path)).Weights[name];
        return new Raster((int)array.Shape[0], (int)array.Shape[1], array.Values);
    }

    public static void WriteArrays(string path, Dictionary<string, Weight> arrays) => File.WriteAllBytes(path, new Safetensors(arrays, new Dictionary<string, string>()).ToBytes());

    /// <summary>The first frames of one simulated campaign, 1200 × 256, in MAT version 5.</summary>
    public Task<string> FramesAsync(int count) => FolderAsync($"frames-{count}", count, (draft, index) =>
    {
        var (name, frame) = SimulatedCampaign.Frame(new SimulationSettings(count) { SegmentFrames = SegmentFrames, Zone = SnowZone.Dry }, index);
        File.WriteAllBytes(Path.Combine(draft, name), FrameWriter.Write(frame.Echogram, "mat5"));
    });

    /// <summary>
    /// Frames of 5 km with traces 5 m apart, which prepare to about 3,500 × 345 as the archive's do. The snow is that of the small frames,
    /// so most rows hold noise alone.
    /// </summary>
    public Task<string> ArchiveFramesAsync(int count) => FolderAsync($"archive-{count}", count, (draft, index) =>
    {
        const int segmentFrames = 50, bins = 4690, binsWithSnow = 1600;
        var scene = RandomScenes.Draw((ulong)(1 + index / segmentFrames), binsWithSnow, asPicture: false, SnowZone.Dry);
        scene = scene with { Radar = scene.Radar with { Bins = bins, IntervalSeconds = 0.157e-9, TraceMetres = 5, WindowEnd = null } };
        var (name, frame) = SimulatedCampaign.Frame(new SimulationSettings(count) { SegmentFrames = segmentFrames, Traces = 1000, Bins = bins, FixedScene = scene }, index);
        File.WriteAllBytes(Path.Combine(draft, name), FrameWriter.Write(frame.Echogram, "mat5"));
    });

    public Task<string> ModelAsync(string name, Func<Model> model) => GetAsync($"{name}.safetensors", draft => File.WriteAllBytesAsync(draft, model().Bytes, cancellation));

    public Task<string> FolderAsync(string name, int count, Action<string, int> write) => GetAsync(name, draft =>
    {
        Directory.CreateDirectory(draft);
        var options = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount, CancellationToken = cancellation };
        return Task.Run(() => Parallel.For(0, count, options, index => write(draft, index)), cancellation);
    });

    /// <param name="make">Writes a file or a folder at the path that it is given.</param>
    public async Task<string> GetAsync(string name, Func<string, Task> make)
    {
        var (path, draft) = (Path.Combine(folder, name), Path.Combine(folder, $"draft-{Environment.ProcessId}-{name}"));
        if (!Path.Exists(path))
        {
            await notes.WriteLineAsync($"Making {path}");
            await make(draft);
            Directory.Move(draft, path);
        }

        return path;
    }
}
