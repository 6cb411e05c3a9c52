using IcePipeline.Common;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Score.Labels;
using IcePipeline.Storage;

namespace IcePipeline.Simulation;

/// <summary>Writes simulated segments as an archive would hold them, with their labels beside them.</summary>
internal static class SimulatedCampaign
{
    // As in the archive's training blocks.
    private const int OverlapTraces = 6;

    /// <summary>Writes <c>frames</c>, <c>labels</c> and <c>truth</c> under the folder, and reports how many frames are done.</summary>
    public static void Write(string folder, SimulationSettings settings, IProgress<int>? progress, CancellationToken cancellation)
    {
        WriteFrames(folder, settings, index => Frame(settings, index), progress, cancellation);
        var segments = Enumerable.Range(0, (settings.Frames - 1) / settings.SegmentFrames + 1).Select(segment =>
        {
            var frames = Math.Min(settings.SegmentFrames, settings.Frames - segment * settings.SegmentFrames);
            return (Segment(settings, segment), Math.Min(settings.TotalTraces, frames * (settings.Traces - OverlapTraces) + OverlapTraces));
        });
        AtomicFile.Write(Path.Combine(folder, "truth", "density.csv"), stream => FieldTruth.WriteCores(stream, segments));
        AtomicFile.Write(Path.Combine(folder, "truth", "accumulation.csv"), stream => FieldTruth.WriteAccumulation(stream, segments));
        if (settings.FixedScene?.Site.LastFlownYear is not null && segments.First() is var (latest, traces))
        {
            AtomicFile.Write(Path.Combine(folder, "truth", "wet-model.nc"), stream => WetModel.Write(stream, latest, traces));
        }
    }

    /// <summary>Writes <c>frames</c> and <c>labels</c> for any radar.</summary>
    public static void WriteFrames(string folder, SimulationSettings settings, Func<int, (string FileName, SimulatedFrame Frame)> frameAt, IProgress<int>? progress, CancellationToken cancellation)
    {
        if (settings.Faults().ToArray() is [_, ..] faults)
        {
            throw new UnusableInputException($"Cannot simulate: {string.Join("; ", faults)}.");
        }

        var done = 0;
        var options = new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount };
        try
        {
            Parallel.For(0, settings.Frames, options, index =>
            {
                var (name, frame) = frameAt(index);
                AtomicFile.Write(Path.Combine(folder, "frames", name), FrameWriter.Write(frame.Echogram, settings.Format));
                AtomicFile.Write(Path.Combine(folder, "labels", LabelWriter.FileName(name, settings.Format)), LabelWriter.Write(frame.Labels, settings.Format));
                progress?.Report(Interlocked.Increment(ref done));
            });
        }
        catch (AggregateException faultsOfFrames) when (faultsOfFrames.InnerException is IOException or UnauthorizedAccessException)
        {
            throw new IOException(faultsOfFrames.InnerException.Message, faultsOfFrames);
        }
    }

    public static (string FileName, SimulatedFrame Frame) Frame(SimulationSettings settings, int index)
    {
        var (segment, number) = Math.DivRem(index, settings.SegmentFrames);
        var (flown, first) = (Segment(settings, segment), number * (settings.Traces - OverlapTraces));
        return (FrameWriter.FileName(flown.Id, number + 1, settings.Format), flown.Frame(first, Math.Min(settings.Traces, settings.TotalTraces - first)));
    }

    public static SimulatedSegment Segment(SimulationSettings settings, int segment)
    {
        var scene = settings.FixedScene is { } fixedScene ? RepeatSeasons.Flown(fixedScene, segment) : Draw(settings, segment);
        var id = SegmentId(settings, segment, scene.Flight.Date);
        return new SimulatedSegment(scene, new Recording($"{scene.Flight.Date.Year}_Simulated", id, "snow", Simulated: true));
    }

    public static (string Id, DateOnly Date) SegmentName(SimulationSettings settings, int segment) => (SegmentId(settings, segment, SeasonDays.At(segment)), SeasonDays.At(segment));

    /// <summary>
    /// The archive has no segment numbers this high, so a simulated frame cannot pass for a real one by its name.
    /// The seed moves them on, so that two simulations can lie in one folder.
    /// </summary>
    private static string SegmentId(SimulationSettings settings, int segment, DateOnly date) => $"{date:yyyyMMdd}_{50 + ((uint)settings.Seed - 1L + segment / SeasonDays.Count + 50) % 50}";

    private static Scene Draw(SimulationSettings settings, int segment)
    {
        var scene = RandomScenes.Draw(SeededRandom.Derive((ulong)settings.Seed, segment), settings.Bins, settings.Format == "png", settings.Zone ?? (segment == 0 ? SnowZone.Dry : null));
        return scene with { Flight = scene.Flight with { Date = SeasonDays.At(segment) } };
    }

    /// <summary>A day of its own for each segment, taking the springs of 2009 to 2017 in turn.</summary>
    private static class SeasonDays
    {
        private const int Seasons = 9;
        private const int Days = 60;

        public static int Count => Seasons * Days;

        public static DateOnly At(int segment) => new DateOnly(2009 + (segment + 3) % Seasons, 3, 20).AddDays(segment / Seasons % Days);
    }
}
