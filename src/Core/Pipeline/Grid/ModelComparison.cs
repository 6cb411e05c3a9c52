using IcePipeline.Common;
using IcePipeline.Contracts;

namespace IcePipeline.Pipeline.Grid;

/// <summary>One cell's means over the years that the radar and the model both have, in metres of water a year.</summary>
internal readonly record struct ComparedCell(int Column, int Row, float Radar, float Model, bool LeansOnClimate);

/// <summary>Sums how a grid's cells differ from a climate model. Each cell counts once, however many flights and years it has.</summary>
internal sealed class ModelComparison(ModelYears model)
{
    private readonly List<ComparedCell> compared = [];
    private PairedSums cells, unaidedCells, singleYears;
    private double sharedErrors, independentVariances;

    public IReadOnlyList<ComparedCell> Cells => compared;

    /// <returns>Null if the model has none of the cell's years there.</returns>
    public ComparedCell? Add(GridCell cell)
    {
        var years = model.Beside(cell);
        if (CellRate.Mean(years.ConvertAll(year => year.Radar)) is not { } radar)
        {
            return null;
        }

        var (modelled, unaided) = (years.Average(year => year.Model), years.FindAll(year => !double.IsNaN(year.Radar.Unaided)));
        cells = cells.With(radar.Value, modelled);
        unaidedCells = unaided.Count == 0 ? unaidedCells : unaidedCells.With(unaided.Average(year => year.Radar.Unaided), unaided.Average(year => year.Model));
        singleYears = years.Aggregate(singleYears, (sums, year) => sums.With(year.Radar.Value, year.Model));
        sharedErrors += radar.SharedError;
        independentVariances += radar.IndependentError * radar.IndependentError;
        compared.Add(new ComparedCell(cell.Column, cell.Row, (float)radar.Value, (float)modelled, radar.LeansOnClimate));
        return compared[^1];
    }

    /// <returns>Null if no cell could be compared.</returns>
    public ClimateModelCheck? Report(string file, bool simulated) => Agreement(cells) is not { } all ? null : new ClimateModelCheck
    {
        File = file,
        Variable = model.Variable,
        Resolution = model.Resolution,
        Simulated = simulated,
        Cells = all.Pairs,
        Bias = all.Bias,
        BiasError = Math.Round(double.Hypot(sharedErrors, Math.Sqrt(independentVariances)) / cells.Count, 4),
        Rmse = all.Rmse,
        Correlation = all.Correlation,
        RadarMean = Math.Round(cells.FirstMean, 4),
        ModelMean = Math.Round(cells.SecondMean, 4),
        SingleYears = model.Resolution == ModelResolution.Mean ? null : Agreement(singleYears),
        CellsLeaningOnClimate = compared.Count(cell => cell.LeansOnClimate),
        WithoutLeaning = Agreement(unaidedCells),
    };

    private static ModelAgreement? Agreement(PairedSums sums) => sums.Count == 0 ? null : new ModelAgreement(
        sums.Count, Math.Round(sums.FirstMean - sums.SecondMean, 4) + 0.0, Math.Round(sums.RmsDifference, 4), sums.Correlation is { } value ? Math.Round(value, 3) : null);
}
