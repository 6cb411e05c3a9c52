using System.Diagnostics;
using IcePipeline.Benchmarks.Rig;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Formats.Tables;
using IcePipeline.Outputs.Dataset;
using IcePipeline.Outputs.Report;
using IcePipeline.Pipeline.Grid;
using IcePipeline.Storage.Files;

namespace IcePipeline.Tests.Outputs.Dataset;

public sealed class CampaignDatasetTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly List<TransectSummary> transects = [];

    private LocalTree Tree => new(folder.Root);

    [Fact]
    public void Shared_errors_do_not_shrink_with_the_bins_and_an_empty_cell_stays_empty()
    {
        Fly("a", 2012, [.. Enumerable.Range(0, 4).Select(step => Bin(200.5 + step, -1902, 2005, 0.3)), Bin(211, -1902, 2005, 0.5)]);

        var grid = Assert.Single(Make().Grids);

        Assert.Equal([197_500, 202_500, 207_500, 212_500, 217_500], Map(grid, "count", 2005).XMetres);
        Assert.Equal([0, 4, 0, 1, 0], MiddleRow(grid, "count", 2005));
        Assert.Equal([double.NaN, 0.3, double.NaN, 0.5, double.NaN], MiddleRow(grid, "accumulation", 2005));

        // Picks err by 0.008, density by 0.012 and dating by 0.003.
        Assert.Equal([double.NaN, 0.013, double.NaN, Math.Round(Math.Sqrt(64 + 144 + 9) / 1000, 5), double.NaN], MiddleRow(grid, "standard_error", 2005));
    }

    [Fact]
    public void A_line_flown_three_times_counts_as_much_as_one_flown_once()
    {
        Array.ForEach(["a", "b", "c"], segment => Fly(segment, 2012, [Bin(200.5, -1900.5, 2005, 0.2)]));
        Fly("d", 2012, [Bin(204.5, -1904.5, 2005, 0.4)]);

        var grid = Assert.Single(Make().Grids);

        Assert.Equal((0.3, 4), (MiddleRow(grid, "accumulation", 2005)[1], MiddleRow(grid, "count", 2005)[1]));
    }

    [Fact]
    public void A_mean_over_chosen_years_is_given_only_where_all_are_dated()
    {
        Fly("a", 2012, [Bin(201, -1902, 2004, 0.9), Bin(201, -1902, 2005, 0.2), Bin(201, -1902, 2006, 0.4), Bin(206, -1902, 2006, 0.5)]);

        Assert.Equal([0.5, 0.5], MiddleRow(Make().Grids[0], "mean_accumulation")[1..3]);
        Assert.Equal([0.3, double.NaN], MiddleRow(Make(new GridSettings { MeanYears = new(2005, 2006) }).Grids[0], "mean_accumulation")[1..3]);
        Assert.Contains("its mean is empty", Assert.Single(Make(new GridSettings { MeanYears = new(2003, 2006) }).Warnings));
    }

    [Fact]
    public void Seasons_are_compared_only_where_and_when_both_have_snow()
    {
        Fly("a", 2011, [Bin(201, -1902, 2005, 0.30), Bin(201, -1902, 2004, 0.1), Bin(401, -1902, 2005, 0.1)]);
        Fly("b", 2012, [Bin(202, -1902, 2005, 0.31), Bin(202, -1902, 2010, 0.6), Bin(1, -1902, 2005, 0.8)]);

        Assert.Equal([new SeasonComparison("2011_Simulated", "2012_Simulated", 1, new YearRange(2005, 2005), 0.30, 0.31)], Make().SeasonComparisons);
    }

    [Fact]
    public void A_model_that_is_a_fifth_too_wet_is_reported_as_such()
    {
        // The fixture's snow from 1 September 2004, less a sixth.
        static double Modelled(double latitude) => (0.2 + 0.02 * (latitude - 70)) * (122 * 1.0 + 243 * 1.1) / 365;
        YearlyBin[] bins = [.. Enumerable.Range(0, 9).Select(step => 71.2 + 0.2 * step).Select(latitude => new YearlyBin(latitude, -40, 2004, Modelled(latitude) / 1.2, 0, 0.01, 0, false))];
        var model = SideFile.Grid(Repository.Fixture("climate", "mar-monthly.nc"));
        Fly("a", 2012, bins);
        var check = Make(model: model).ClimateModel!;

        Assert.Equal((9, 0.01), (check.Cells, check.BiasError));
        Assert.Equal(20, check.ModelExcessPercent, 0.3);
        Assert.Equal(-Modelled(72) / 6, check.Bias, 0.0005);
        Assert.InRange(check.Correlation!.Value, 0.99, 1);
        Assert.StartsWith("mar-monthly.nc is 20% wetter than the radar (±11%), over 9 cells", ClimateSection.Verdict(check));
        Assert.Contains("<svg", File.ReadAllText(folder["climate-difference.svg"]));
    }

    [Fact]
    public void A_model_of_another_place_costs_only_a_warning()
    {
        Fly("a", 2012, [new YearlyBin(-80, 100, 2004, 0.1, 0, 0, 0, false)]);

        var report = Make(model: SideFile.Grid(Repository.Fixture("climate", "mar-monthly.nc")));

        Assert.Null(report.ClimateModel);
        Assert.Contains("no value under the dated tracks", Assert.Single(report.Warnings));
    }

    [PythonFact]
    public async Task Independent_readers_find_the_tables_rows_in_their_cells_in_both_hemispheres()
    {
        var random = new Random(1);
        foreach (var (segment, sign) in new[] { ("=north", 1), ("south, b", -1) })
        {
            // Tracks of 700 km and four years fill more chunks than one node of their index holds.
            Fly(segment, 2012, [.. from step in Enumerable.Range(0, 700) from year in Enumerable.Range(2004, 4)
                select new YearlyBin(sign * (70 + 0.008 * step), -50 + 0.025 * step, year, 0.2 + 0.1 * random.NextDouble(), 0.01, 0.01, 0, false)]);
        }

        Assert.Equal(["grid.nc EPSG:3413", "grid-south.nc EPSG:3031"], Make().Grids.Select(grid => $"{grid.File} {grid.Projection}"));

        using var python = Process.Start(new ProcessStartInfo(PythonFactAttribute.Python!, [Path.Combine(Repository.Root, "tests", "readers", "check_dataset.py"), folder.Root]) { RedirectStandardError = true })!;
        var error = await python.StandardError.ReadToEndAsync();
        await python.WaitForExitAsync();
        Assert.True(python.ExitCode == 0, error);
    }

    public void Dispose() => folder.Dispose();

    private static YearlyBin Bin(double xKm, double yKm, int year, double rate)
    {
        var (latitude, longitude) = PolarProjection.North.Unproject(xKm, yKm);
        return new YearlyBin(latitude, longitude, year, rate, 0.008, 0.012, 0.003, LeansOnClimate: false);
    }

    private void Fly(string segment, int flown, YearlyBin[] bins) => transects.Add(MadeUpSurvey.Write(Tree, segment, flown, bins));

    private CampaignReport Make(GridSettings? settings = null, TableFile? model = null) =>
        new CampaignDataset(Tree, settings ?? new GridSettings(), layerDay: null).AddTo(MadeUpSurvey.Report(transects), model);

    private GridMap Map(GridSummary grid, string variable, int? year) => GridMap.Read(Tree, grid, variable, year)!;

    private double[] MiddleRow(GridSummary grid, string variable, int? year = null)
    {
        var map = Map(grid, variable, year);
        return [.. map.Values.Chunk(map.XMetres.Length).ElementAt(1).Select(value => Math.Round(value, 5))];
    }
}
