using IcePipeline.Campaigns.TrainingData;
using IcePipeline.Common;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Training;

namespace IcePipeline.Campaigns.TrainingJobs;

/// <summary>Weights in the store that training begins with: a whole model, or only a trunk.</summary>
internal sealed record StartingWeights(string Digest, bool IsBackbone, bool SimulatedOnly)
{
    public static string BackboneKey(string digest) => $"backbones/{digest}";
}

/// <summary>Networks to train on the same data, and to score on its test frames if it has any.</summary>
internal sealed record TrainingRequest(DataRequest Data, IReadOnlyList<Recipe> Recipes)
{
    public PreparationSettings Preparation { get; init; } = new();

    public StartingWeights? Start { get; init; }

    /// <summary>An epoch is one pass over the examples, whatever steps the recipes give.</summary>
    public bool OnePass { get; init; }

    /// <summary>A crop is as large as the largest picture, whatever size the recipes give.</summary>
    public bool WholePictures { get; init; }

    /// <summary>The digests of stored models to score as they are.</summary>
    public IReadOnlyList<string> Models { get; init; } = [];

    public string Id() => $"training-{Digests.OfValues(this)[..12]}";

    /// <exception cref="UnusableInputException">With every fault.</exception>
    public void Check()
    {
        if (Data.Faults().Concat(Recipes.SelectMany(recipe => recipe.Faults())).Distinct().ToArray() is [_, ..] faults)
        {
            throw new UnusableInputException($"Cannot train: {string.Join("; ", faults)}.");
        }
    }

    /// <summary>Fills in what depends on the data. One pass takes as many crops from an example as would cover it, and at least one.</summary>
    public Recipe Resolve(Recipe recipe, Dataset data)
    {
        var sizes = data.Examples().Select(example => example.Variant.Size(example.Frame.Rows, example.Frame.Columns)).ToList();
        if (WholePictures)
        {
            recipe = recipe with { CropRows = Math.Clamp(sizes.Max(size => size.Rows), 16, 8192), CropColumns = Math.Clamp(sizes.Max(size => size.Columns), 16, 8192) };
        }

        var crops = sizes.Sum(size => Math.Max(1, (double)size.Rows / recipe.CropRows) * Math.Max(1, (double)size.Columns / recipe.CropColumns));
        recipe = OnePass ? recipe with { StepsPerEpoch = (int)Math.Min(int.MaxValue, Math.Ceiling(crops / recipe.Batch)) } : recipe;
        (this with { Recipes = [recipe] }).Check();
        return recipe;
    }
}
