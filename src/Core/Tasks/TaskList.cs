using IcePipeline.Preparation;

namespace IcePipeline.Tasks;

/// <summary>The tasks. Each is a folder beside this file, and a line here.</summary>
internal static class TaskList
{
    public static IReadOnlyList<TracingTask> All { get; } =
    [
        new SnowLayers.SnowLayersTask(),
        new Segmentation.SegmentationTask(),
        new Boundaries.BoundariesTask(),
        new Subsurface.SubsurfaceTask(),
    ];

    /// <summary>That of a model or a command that names none.</summary>
    public static TracingTask Default => All[0];

    public static TracingTask Named(string? name) => name is null ? Default
        : All.FirstOrDefault(task => task.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new UnusableInputException($"There is no task '{name}' in this icepipe. It has {string.Join(", ", All.Select(task => task.Name))}.");

    public static TracingTask Of(PreparationSettings preparation) => Named(preparation.Task);
}
