using System.Text.Json.Serialization;
using IcePipeline.Methods;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Training;

namespace IcePipeline.Models;

/// <summary>What a model file says of itself.</summary>
internal sealed record ModelCard
{
    public const int CurrentFormat = 3;

    /// <summary>Format 2 adds the task and the schedule, and 3 the slim trunk. A model has the lowest that holds it, and so keeps its digest.</summary>
    public int FormatVersion { get; init; } = 1;

    /// <summary>Null for the classical ridge filter, which has no weights.</summary>
    public required INetworkSpec? Network { get; init; }

    public PreparationSettings Preparation { get; init; } = new();

    /// <summary>The probability from which a crest is a layer, in campaigns with no labels.</summary>
    public required double Threshold { get; init; }

    public TrainingRecord? Training { get; init; }

    [JsonIgnore]
    public Method Method => MethodList.Of(Preparation);

    [JsonIgnore]
    public bool TrainedOnSimulatedOnly => Training?.SimulatedOnly ?? false;

    [JsonIgnore]
    public string Summary => Network is null
        ? "classical ridge filter, not trained"
        : $"{Network}{(Preparation.Task is null ? "" : $", for {Method.Purpose}")}{(TrainedOnSimulatedOnly ? ", trained on simulated data only" : "")}";

    public static int FormatFor(PreparationSettings preparation, Recipe recipe) =>
        recipe.Network is NetworkSpec { Backbone: Backbone.Slim } ? 3
        : preparation.Task is null && recipe.Schedule == default ? 1 : 2;
}

/// <summary>How a model was trained.</summary>
/// <param name="Data">What it learnt from, in words.</param>
/// <param name="SimulatedOnly">Neither it nor a model it started from has seen a real label.</param>
/// <param name="StartedFrom">The digest of the model or backbone that it began with.</param>
/// <param name="Validation">Its scores on frames kept out of training, which also set its threshold.</param>
internal sealed record TrainingRecord(Recipe Recipe, string Data, bool SimulatedOnly, string? StartedFrom, ValidationScores? Validation)
{
    /// <summary>Some validation frames were simulated, though the model is not <see cref="SimulatedOnly"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool SimulatedValidation { get; init; }

    /// <summary>The start of the digest of each file that it was trained or validated on, with spaces between. Null for simulated scenes, and in older cards.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Frames { get; init; }
}
