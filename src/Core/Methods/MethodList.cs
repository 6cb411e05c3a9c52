using IcePipeline.Common;
using IcePipeline.Methods.Boundaries;
using IcePipeline.Methods.Segmentation;
using IcePipeline.Methods.SnowLayers;
using IcePipeline.Methods.Subsurface;
using IcePipeline.Pipeline.Prepare;

namespace IcePipeline.Methods;

/// <summary>The methods. Each is a folder beside this file, and a line here.</summary>
internal static class MethodList
{
    public static IReadOnlyList<Method> All { get; } =
    [
        SnowLayersMethod.Create(),
        SegmentationMethod.Create(),
        BoundariesMethod.Create(),
        SubsurfaceMethod.Create(),
    ];

    /// <summary>That of a model or a command that names none.</summary>
    public static Method Default => All[0];

    public static Method Named(string? name) => name is null ? Default
        : All.FirstOrDefault(method => method.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new UnusableInputException($"There is no task '{name}' in this icepipe. It has {string.Join(", ", All.Select(method => method.Name))}.");

    public static Method Of(PreparationSettings preparation) => Named(preparation.Task);
}
