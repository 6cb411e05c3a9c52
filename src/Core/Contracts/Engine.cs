namespace IcePipeline.Contracts;

/// <summary>What runs a model's network. Engines round differently, so each has results of its own in the store.</summary>
public enum Engine
{
    /// <summary>TorchSharp, on a CUDA device if there is one. It is the reference.</summary>
    Torch,

    /// <summary>The program's own vector code: for edge networks only, and on the CPU, where it is the faster.</summary>
    Simd,
}
