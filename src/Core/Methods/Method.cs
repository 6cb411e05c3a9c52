using IcePipeline.Outputs;
using IcePipeline.Outputs.About;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Score;
using IcePipeline.Simulation;
using IcePipeline.Training;

namespace IcePipeline.Methods;

/// <summary>One published method, composed of the steps in which methods differ. Users call it a task, and a model's card names its own.</summary>
/// <param name="Name">As <c>--task</c> spells it.</param>
/// <param name="Purpose">What it finds, in a few words.</param>
internal sealed record Method(string Name, string Purpose, TracingSteps Tracing, TrainingSteps Training)
{
    public string ShippedModel { get; init; } = Name;

    /// <summary>What a result that one of its networks traced should cite.</summary>
    public IReadOnlyList<Reference> Papers { get; init; } = [];

    public ScoringSteps Scoring { get; init; } = new();

    public ResultSteps Results { get; init; } = new();

    public Simulator Simulator { get; init; } = Simulator.Snow;
}
