namespace IcePipeline.Contracts;

/// <summary>How finely a climate model's file divides time.</summary>
public enum ModelResolution
{
    Mean,
    Yearly,
    Monthly,
    Daily,
}

/// <summary>Radar less model, in metres of water a year.</summary>
/// <param name="Correlation">Null with under three pairs, or if either side does not vary.</param>
public sealed record ModelAgreement(long Pairs, double Bias, double Rmse, double? Correlation);

/// <summary>
/// The grid against a climate model. Each cell gives one pair: the means over the years that both have there.
/// Differences are radar less model, in metres of water a year.
/// </summary>
public sealed record ClimateModelCheck
{
    public required string File { get; init; }

    /// <summary>The file's variable that was read.</summary>
    public required string Variable { get; init; }

    public required ModelResolution Resolution { get; init; }

    /// <summary>Whether any of the gridded frames is simulated.</summary>
    public required bool Simulated { get; init; }

    public required long Cells { get; init; }

    public required double Bias { get; init; }

    /// <summary>The radar's standard error in the bias. It is mostly density and dating, which the cells share.</summary>
    public required double BiasError { get; init; }

    public required double Rmse { get; init; }

    /// <summary>Between cells. Null with under three, or if either side does not vary.</summary>
    public required double? Correlation { get; init; }

    public required double RadarMean { get; init; }

    public required double ModelMean { get; init; }

    /// <summary>How much more snow the model has than the radar; negative if it is drier.</summary>
    public double ModelExcessPercent => Math.Round(100 * (ModelMean / RadarMean - 1), 1);

    /// <summary>With a pair for each year in each cell. Null if the model is a long-term mean.</summary>
    public required ModelAgreement? SingleYears { get; init; }

    /// <summary>How many cells have a bin whose dating leant on the climate prior. Those are no independent test of a model.</summary>
    public required int CellsLeaningOnClimate { get; init; }

    /// <summary>Without those bins. Null if that leaves none.</summary>
    public required ModelAgreement? WithoutLeaning { get; init; }
}
