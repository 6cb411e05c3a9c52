using System.Globalization;
using IcePipeline.Contracts;
using IcePipeline.Formats.Tables;
using IcePipeline.Outputs.Charts;
using IcePipeline.Pipeline.Date;
using IcePipeline.Pipeline.Date.Climate;
using IcePipeline.Pipeline.Grid;
using IcePipeline.Storage.Files;

namespace IcePipeline.Outputs.Dataset;

/// <summary>Makes a campaign's one table and one grid from its transects' tables, and tests a climate model against the grid. Nothing is held whole.</summary>
/// <param name="result">Has the transects' files, and is given the dataset's.</param>
internal sealed class CampaignDataset(IFileTree result, GridSettings settings, MonthDay? layerDay)
{
    private const int Version = 1;

    /// <param name="climateModel">The file to compare with, if any.</param>
    public CampaignReport AddTo(CampaignReport report, TableFile? climateModel)
    {
        // A depth sounder's campaign has no snow.
        if (report.Transects.All(transect => transect.Ice is not null))
        {
            return report;
        }

        result.Write(DatasetFiles.Table, stream => CampaignTable.Write(stream, result, report.Transects));
        result.Write(DatasetFiles.Parquet, stream => CampaignParquet.WriteAsync(stream, RateRows.Read(result, DatasetFiles.Table), Facts(report)).GetAwaiter().GetResult());

        var seasons = new SeasonPairing();
        var tracks = report.Transects.Where(transect => transect.Files.Contains(TransectFiles.Rates)).Select(transect => Track(transect.Id, transect.Segment, transect.Season));
        foreach (var layout in GridLayout.Of(tracks, settings.CellKm))
        {
            // A regional model covers one hemisphere. Of one that covers both, the north is compared.
            var model = climateModel is null || report.ClimateModel is not null ? null : ClimateGrid.Read(climateModel, grid => new ModelYears(grid, layout.Years, year => LayerDay(layout, year)));
            var comparison = model is null ? null : new ModelComparison(model);
            var grid = WriteGrid(report, layout, seasons, comparison);
            report = report with { Grids = [.. report.Grids, grid], Warnings = [.. report.Warnings, .. MeanWarning(grid)] };
            if (comparison?.Report(climateModel!.Name, report.Simulated) is { } check)
            {
                report = report with { ClimateModel = check };
                WriteFigure(DatasetFiles.ClimateScatter, () => ClimateCharts.Scatter(check, comparison.Cells));
                WriteFigure(DatasetFiles.ClimateDifference, () => ClimateCharts.Difference(check, comparison.Cells, layout));
            }
        }

        return report with { SeasonComparisons = [.. seasons.Comparisons], Warnings = [.. report.Warnings, .. ModelWarning(report, climateModel)] };
    }

    private static IEnumerable<string> MeanWarning(GridSummary grid) => grid is { MeanYears: { } years, CellsWithMean: 0 }
        ? [$"No cell of {grid.File} has every year from {years.First} to {years.Last}, so its mean is empty. Its years are {grid.Years.First} to {grid.Years.Last}."]
        : [];

    private static IEnumerable<string> ModelWarning(CampaignReport report, TableFile? model) => model is null || report.ClimateModel is not null ? []
        : report.Grids is [var grid, ..] ? [$"Not compared with {model.Name}: it has no value under the dated tracks, or no whole year of theirs ({grid.Years.First} to {grid.Years.Last})."]
        : [$"Not compared with {model.Name}: no bin has both a position and a whole dated year."];

    private static (string Name, string Text)[] Facts(CampaignReport report) =>
    [
        ("dataset_version", $"{Version}"),
        ("simulated", report.Simulated ? "true" : "false"),
        ("program_version", report.ProgramVersion),
        ("model_digest", report.Model.Digest),
        ("plan", report.Plan.GetRawText()),
        ("input_digests", "Each frame's is in the transect.json of its transect."),
    ];

    private DateOnly LayerDay(GridLayout layout, int year) => new SnowYear(default, Southern: layout.Projection.Sign < 0, layerDay).EndOfSummer(year);

    private GridTrack Track(string transect, string segment, string season) =>
        new(segment, season, () => RateRows.Of(result, transect).Select(row => row.AsYearlyBin()).OfType<YearlyBin>());

    private GridSummary WriteGrid(CampaignReport report, GridLayout layout, SeasonPairing seasons, ModelComparison? comparison)
    {
        var (name, cellCount, withMean) = (report.Grids.Count == 0 ? DatasetFiles.Grid : DatasetFiles.SouthGrid, 0, 0);
        result.Write(name, stream =>
        {
            var (file, gridder) = (new GridFile(stream, layout, settings.MeanYears), new TileGridder(layout, seasons));
            var compared = new Dictionary<GridCell, ComparedCell?>();
            if (comparison is not null)
            {
                file.AddMap("model_accumulation", "the climate model's mean over the years that it shares with the cell", cell => compared[cell]?.Model);
                file.AddMap("model_difference", "radar less climate model, over those years", cell => compared[cell]?.Radar - compared[cell]?.Model);
            }

            foreach (var tile in layout.Tiles)
            {
                var cells = gridder.Cells(tile);
                compared = cells.ToDictionary(cell => cell, cell => comparison?.Add(cell));
                file.Add(tile, cells);
                cellCount += cells.Count;
                withMean += cells.Count(cell => cell.Mean(settings.MeanYears) is not null);
            }

            file.Finish([.. Description(report, layout), .. Facts(report)]);
        });
        return new GridSummary(name, layout.Projection.Name, layout.CellKm, cellCount, layout.Years, settings.MeanYears, withMean);
    }

    private (string Name, string Text)[] Description(CampaignReport report, GridLayout layout) =>
    [
        ("title", $"Snow accumulation from airborne radar{(report.Simulated ? " (simulated)" : "")}"),
        ("source", report.Simulated ? "simulated radar echograms" : "radar echograms"),
        ("history", $"Gridded by icepipe {report.ProgramVersion}"),
        ("comment", string.Create(CultureInfo.InvariantCulture, $"A year runs from {LayerDay(layout, layout.Years.First):d MMMM}. Nothing is interpolated between tracks.")),
        ("mean_years", settings.MeanYears is { } years ? $"{years.First} to {years.Last}" : "whichever each cell has"),
    ];

    private void WriteFigure(string name, Func<Chart> draw)
    {
        using var chart = draw();
        result.Write($"{name}.png", chart.WritePng);
        result.Write($"{name}.svg", chart.WriteSvg);
    }
}
