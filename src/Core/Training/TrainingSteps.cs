using IcePipeline.Common;
using IcePipeline.Pipeline.Detect;

namespace IcePipeline.Training;

/// <summary>How a method's networks are trained.</summary>
/// <param name="Architectures">The networks that can learn it.</param>
/// <param name="Recipe">One that trains on a CPU.</param>
internal sealed record TrainingSteps(IReadOnlyList<Architecture> Architectures, Recipe Recipe, Recipe PaperRecipe)
{
    /// <summary>Whether its paper takes every pixel with no label as having no layer.</summary>
    public bool PaperTakesLabelsAsComplete { get; init; } = true;

    /// <summary>The networks that its paper compares, alike in all else to the recipe given.</summary>
    public Func<Recipe, IReadOnlyList<Recipe>> Study { get; init; } = shared => [shared];

    public ExampleMaker ToExample { get; init; } = Example.From;
}

/// <param name="layers">Each label's fractional row in each column of the prepared picture, NaN for none.</param>
/// <param name="complete">What has no label is known to have no layer.</param>
internal delegate Example ExampleMaker(Raster picture, float[][] layers, bool complete);
