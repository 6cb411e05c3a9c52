namespace IcePipeline.Pipeline.Pick;

/// <summary>How crests become layers. Lengths are in columns of the prepared picture.</summary>
/// <param name="Threshold">The probability from which a crest counts as a layer.</param>
/// <param name="MaxBridgeColumns">The longest gap that is filled in, and flagged as bridged.</param>
/// <param name="MinLayerColumns">The fewest columns in which a layer must be seen.</param>
internal sealed record PickSettings(double Threshold, int MaxBridgeColumns = 24, int MinLayerColumns = 32);
