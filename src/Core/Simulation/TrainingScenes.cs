using IcePipeline.Common;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Simulation;

/// <summary>Training frames straight from the simulator, each of a scene of its own.</summary>
internal static class TrainingScenes
{
    /// <summary>The size of most scenes.</summary>
    public const int Bins = 1200, Traces = 256;

    private const double PictureShare = 0.45;

    // Apart from every stream that `simulate` draws from, so that its segments are held out whatever their seed.
    private const long Stream = -1;

    public static SimulatedFrame Frame(int seed, int index)
    {
        var random = new SeededRandom(SeededRandom.Derive(SeededRandom.Derive((ulong)seed, Stream), index));
        var scene = RandomScenes.Draw(random.NextSeed(), Bins, asPicture: random.Chance(PictureShare));
        return new SimulatedSegment(scene, new Recording(Simulated: true)).Frame(0, scene.Radar.RepeatedTraces > 3 ? 400 : Traces);
    }
}
