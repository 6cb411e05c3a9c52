namespace IcePipeline.Pipeline.Date.Counting;

/// <summary>A reflector in the mean firn column of a stretch of track. It may be a summer or a crust.</summary>
/// <param name="MassMetres">The water above it.</param>
/// <param name="PowerDb">Its echo's power, less that of the snow around it.</param>
/// <param name="FloorDb">The faintest echo that would be found at its depth.</param>
/// <param name="ResolutionMetres">The water between two reflectors that are just told apart at its depth.</param>
internal sealed record ColumnReflector(double MassMetres, double PowerDb, double FloorDb, double ResolutionMetres)
{
    /// <summary>Whether it has picks along most of the stretch.</summary>
    public bool IsTraced { get; init; }

    /// <summary>Whether it has a pick in a trace where a person marked a crust, so that they saw it and could have marked it too.</summary>
    public bool BesideMarkedCrust { get; init; }

    /// <summary>What a person said that it is: a summer of this age, from 1, or 0 for a crust.</summary>
    public int? KnownAge { get; init; }
}
