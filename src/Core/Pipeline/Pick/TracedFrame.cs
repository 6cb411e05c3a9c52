using IcePipeline.Pipeline.Prepare;

namespace IcePipeline.Pipeline.Pick;

/// <summary>A frame's layers below the surface. They never cross, and of two that share a trace the upper is listed first.</summary>
internal sealed record TracedFrame(FrameOutline Outline, IReadOnlyList<TracedLayer> Layers);
