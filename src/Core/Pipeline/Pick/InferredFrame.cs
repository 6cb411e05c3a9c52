using IcePipeline.Pipeline.Prepare;

namespace IcePipeline.Pipeline.Pick;

/// <summary>The costly part of a frame's result: it depends on the frame's bytes and the model, and on no threshold.</summary>
internal sealed record InferredFrame(FrameOutline Outline, RidgeMap Ridges);
