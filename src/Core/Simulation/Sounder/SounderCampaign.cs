using IcePipeline.Common;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Simulation.Sounder;

/// <summary>The frames of <c>simulate</c>, <c>demo</c> and <c>train --simulated</c> for a depth sounder.</summary>
internal static class SounderCampaign
{
    private const int OverlapTraces = 6;

    // Apart from every stream that `simulate` draws from, so that its segments are held out whatever their seed.
    private const long TrainingStream = -1;

    /// <summary>Frames of about 50 km, as the archive's are.</summary>
    public static SimulationSettings Usual { get; } = new(Frames: 1) { SegmentFrames = 5, Traces = 750, Bins = 600 };

    public static SimulationSettings Demo { get; } = Usual with { Frames = 5, Seed = 1 };

    public static (string FileName, SimulatedFrame Frame) Frame(SimulationSettings settings, int index)
    {
        var (segment, number) = Math.DivRem(index, settings.SegmentFrames);
        var scene = RandomSounderScenes.Draw(SeededRandom.Derive((ulong)settings.Seed, segment), settings.Format == "png", segment == 0 ? IceSetting.Interior : null);
        var (id, date) = SimulatedCampaign.SegmentName(settings, segment);

        // A narrow frame is spread over more ground, or it would show no hills.
        var cellsPerTrace = Math.Max(SounderScene.Depth / settings.Bins, Math.Min(1, SounderScene.Depth / settings.Traces));
        var flight = new SounderFlight(scene, new Recording($"{date.Year}_Simulated", id, "mcords", Simulated: true), settings.Bins, cellsPerTrace) { Date = date };
        return (FrameWriter.FileName(id, number + 1, settings.Format), flight.Frame(number * (settings.Traces - OverlapTraces), settings.Traces));
    }

    /// <summary>Most are as small as a model sees them, which is quickest. The others are shrunk, as an archive's frames are.</summary>
    public static SimulatedFrame TrainingFrame(int seed, int index)
    {
        var random = new SeededRandom(SeededRandom.Derive(SeededRandom.Derive((ulong)seed, TrainingStream), index));
        var scene = RandomSounderScenes.Draw(random.NextSeed(), asPicture: random.Chance(0.7));
        var (bins, traces) = random.Chance(0.7) ? (random.Between(165, 224), 192) : (random.Between(300, 560), 384);
        var cellsPerTrace = SounderScene.Depth / traces * random.LogUniform(0.5, 1.25);
        return new SounderFlight(scene, new Recording(Simulated: true), bins, cellsPerTrace).Frame(0, traces);
    }
}
