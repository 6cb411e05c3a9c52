namespace IcePipeline.Methods.Sounder;

/// <summary>The classes of Cai et al. (2020), by the numbers that class maps hold.</summary>
internal enum IceClass : byte
{
    FreeSpace,
    Layers,
    Bedrock,

    /// <summary>With the echo-free zone, which looks the same.</summary>
    Noise,
}
