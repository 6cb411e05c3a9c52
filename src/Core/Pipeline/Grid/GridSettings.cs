using IcePipeline.Contracts;

namespace IcePipeline.Pipeline.Grid;

/// <summary>The part of a plan that turns the transects' accumulation into a grid.</summary>
internal sealed record GridSettings
{
    public double CellKm { get; init; } = 5;

    /// <summary>Null for a mean over whichever years each cell has.</summary>
    public YearRange? MeanYears { get; init; }

    /// <summary>The SHA-256 of the climate model's file that the grid is compared with.</summary>
    public string? ClimateModelDigest { get; init; }
}
