using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Outputs.Dataset;
using IcePipeline.Simulation;
using IcePipeline.Storage.Files;
using Xunit.Abstractions;

namespace IcePipeline.Tests.Outputs.Dataset;

public sealed class WorkedExampleTests(ITestOutputHelper log)
{
    [Fact]
    public async Task The_guides_example_grids_two_seasons_to_the_true_snow_and_finds_the_model_too_wet()
    {
        using var folder = new TempFolder();
        var commands = File.ReadLines(Path.Combine(Repository.Root, "docs", "publishing.md")).SkipWhile(line => line != "```sh").Skip(1).TakeWhile(line => line != "```");
        var outcomes = new List<Outcome>();
        foreach (var words in commands.Select(command => command.Split(' ')[1..]))
        {
            string[] args = [.. words.Select((word, at) => word.Contains('/') || (at > 0 && words[at - 1] is "--out" or "--compare-with") ? folder[word] : word), "--json"];
            outcomes.Add(await Icepipe.RunAsync(words[0] == "run" ? [.. args, "--store", folder["store"]] : args));
            Assert.True(outcomes[^1].ExitCode == 0, outcomes[^1].Error);
        }

        var (plain, cored) = (Bench.Report(outcomes[1]), Bench.Report(outcomes[2]));
        var (noCore, withCore) = (Score(new LocalTree(folder["no-core"]), plain.Grids[0]), Score(new LocalTree(folder["with-core"]), cored.Grids[0]));
        log.WriteLine($"no core: {noCore}; with the core: {withCore}; the model: {cored.ClimateModel}");

        Assert.InRange(withCore.CellYears, 100, 150);
        Assert.Equal(0, withCore.Rms, 0.04);
        Assert.InRange(withCore.Covered, 0.9, 0.99);

        // Without a core, one error of density moves every cell alike, so the intervals cover nearly all of them or nearly none.
        Assert.InRange(noCore.Covered, 0.9, 1);
        Assert.Equal(20, cored.ClimateModel!.ModelExcessPercent, 2.0);
        Assert.Equal(1, Assert.Single(cored.SeasonComparisons).LaterMean / cored.SeasonComparisons[0].EarlierMean, 0.01);
        Assert.Equal((1 + withCore.Bias) / (1 + noCore.Bias), cored.Comparison!.Accumulation!.NewMean / cored.Comparison.Accumulation.OldMean, 0.003);
        Assert.True(cored.Comparison.Years is { Same: > 20_000, Changed: 0 });
        Assert.Equal(0, cored.Frames.Computed);
    }

    /// <summary>Each year of each cell against the simulator's snow, averaged over the traces in that cell.</summary>
    private static (int CellYears, double Bias, double Rms, double Covered) Score(IFileTree result, GridSummary grid)
    {
        var flight = SimulatedCampaign.Segment(RepeatSeasons.Of(new SimulationSettings(Frames: 6), seasons: 2), 0);
        var cells = Enumerable.Range(0, 3 * 250 + 6).GroupBy(
            trace => PolarProjection.North.Project(flight.Position(trace).Latitude, flight.Position(trace).Longitude) is var at ? (X: Middle(at.X), Y: Middle(at.Y)) : default,
            trace => flight.Snow.MassAbove(trace * flight.Scene.Radar.TraceMetres)).ToList();
        var pairs = (
            from year in grid.Years.All()
            let rates = GridMap.Read(result, grid, "accumulation", year)!
            let errors = GridMap.Read(result, grid, "standard_error", year)!
            from cell in cells
            let index = Array.IndexOf(rates.YMetres, cell.Key.Y) * rates.XMetres.Length + Array.IndexOf(rates.XMetres, cell.Key.X)
            where !double.IsNaN(rates.Values[index])
            let truth = cell.Average(mass => mass[2012 - year] - mass[2011 - year])
            select (Miss: rates.Values[index] / truth - 1, Error: errors.Values[index] / truth)).ToList();
        return (pairs.Count, pairs.Average(pair => pair.Miss), Math.Sqrt(pairs.Average(pair => pair.Miss * pair.Miss)), pairs.Average(pair => Math.Abs(pair.Miss) <= 1.96 * pair.Error ? 1.0 : 0));

        double Middle(double km) => 1000 * (Math.Floor(km / grid.CellKm) + 0.5) * grid.CellKm;
    }
}
