namespace IcePipeline.Pipeline.Date;

/// <summary>A reflector in the typical firn column of a stretch of track. Several layer numbers may be parts of it.</summary>
/// <param name="MassMetres">The water above it, with the changes along the track evened out.</param>
/// <param name="Coverage">The share of the stretch in which it is seen.</param>
internal sealed record ColumnHorizon(IReadOnlyList<int> Layers, double MassMetres, double Coverage, double Confidence);
