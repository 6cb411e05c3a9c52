namespace IcePipeline.Simulation;

/// <summary>Makes a method's frames with known layers.</summary>
/// <param name="Usual">What <c>simulate</c> does where no flag says otherwise.</param>
/// <param name="Write">Writes <c>frames</c> and <c>labels</c> under a folder, and in <c>truth</c> any field records.</param>
/// <param name="Scene">A training frame for a seed and an index, of a scene that <paramref name="Write"/> never draws.</param>
/// <param name="SceneSize">The size of most training frames, once prepared.</param>
internal sealed record Simulator(
    SimulationSettings Usual,
    SimulationSettings Demo,
    Action<string, SimulationSettings, IProgress<int>?, CancellationToken> Write,
    Func<int, int, SimulatedFrame> Scene,
    (int Rows, int Columns) SceneSize)
{
    public static Simulator Snow { get; } =
        new(new SimulationSettings(Frames: 1), SimulationSettings.Demo, SimulatedCampaign.Write, TrainingScenes.Frame, (TrainingScenes.Bins, TrainingScenes.Traces));
}
