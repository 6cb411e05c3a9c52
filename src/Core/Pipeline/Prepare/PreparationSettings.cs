using System.Text.Json.Serialization;

namespace IcePipeline.Pipeline.Prepare;

/// <summary>The scale a model sees. A picture has no scale of its own, and is taken to be near this one.</summary>
/// <param name="RowSeconds">Two-way time a row spans: 0.21 ns is about 2.5 cm of firn.</param>
/// <param name="ColumnMetres">Ground distance a column spans.</param>
internal sealed record PreparationSettings(double RowSeconds = 0.21e-9, double ColumnMetres = 14.5)
{
    /// <summary>The task whose way of preparing this is, and so the model's task; null for snow layers.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Task { get; init; }

    /// <summary>One of the task's filters.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Filter { get; init; }
}
