using System.Collections;
using System.CommandLine;
using System.Diagnostics;
using IcePipeline.Benchmarks.Rig;
using IcePipeline.Client.Commands;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Outputs;
using IcePipeline.Outputs.Dataset;
using IcePipeline.Pipeline.Grid;
using IcePipeline.Storage.Files;

namespace IcePipeline.Benchmarks;

/// <summary>The memory that a campaign's table and grid take, at two sizes of campaign. The transects are made up, and nothing is inferred.</summary>
internal static class DatasetBenchmark
{
    private const int Bins = 10, FirstYear = 2000, Years = 10;
    private const double TransectKm = 250;

    public static Command Create()
    {
        var sizes = new Option<int[]>("--transects") { Description = "The sizes of campaign.", AllowMultipleArgumentsPerToken = true, DefaultValueFactory = _ => [2000, 20_000] };
        var measured = new Option<string?>("--in") { Description = "Make the dataset in this folder, as the measured process does.", Hidden = true };
        var withReport = new Option<bool>("--with-report") { Description = "Also hold every transect's summary and write report.json, as a run does." };
        return new Verb("dataset", "Peak memory of the table and the grid as a campaign grows.", "dataset --transects 2000 20000") { sizes, withReport, measured }.Does(async call =>
        {
            if (call.Get(measured) is { } folder)
            {
                return call.Answer(new { }, [$"{Make(new LocalTree(folder), call.Get(sizes)[0], call.Get(withReport)):N0} cells"]);
            }

            var lines = new List<string>();
            foreach (var count in call.Get(sizes))
            {
                using var scratch = new ScratchFolder();
                for (var number = 0; number < count; number++)
                {
                    MadeUpSurvey.Write(new LocalTree(scratch.Path), $"{number:00000}", Flown(number), Track(number));
                }

                string[] arguments = ["dataset", "--transects", $"{count}", "--with-report", $"{call.Get(withReport)}", "--in", scratch.Path];
                var start = new ProcessStartInfo(ThisProgram.FileName, [typeof(DatasetBenchmark).Assembly.Location, .. arguments]);
                var run = await MeasuredRun.OfAsync(start, call.Cancellation);
                lines.Add($"{count:N0} transects, {count * Bins * Years:N0} rows, {run.Output.Trim()}: {run.PeakMegabytes:F0} MB at most, {run.Seconds:F0} s");
            }

            return call.Answer(new { Runs = lines }, lines);
        });
    }

    private static int Make(LocalTree result, int count, bool withReport)
    {
        IReadOnlyList<TransectSummary> transects = withReport ? new Summaries(count).ToList() : new Summaries(count);
        var report = new CampaignDataset(result, new GridSettings(), layerDay: null).AddTo(MadeUpSurvey.Report(transects), climateModel: null);
        if (withReport)
        {
            result.Write(ResultFolder.ReportFile, stream => Json.Write(stream, report));
        }

        return report.Grids[0].Cells;
    }

    private static int Flown(int number) => 2011 + number % 7;

    /// <summary>A straight line anywhere in an area the size of Greenland.</summary>
    private static YearlyBin[] Track(int number)
    {
        var random = new Random(number);
        var (x, y, heading) = (700 * random.NextDouble() - 300, 2000 * random.NextDouble() - 3000, Math.Tau * random.NextDouble());
        return
        [
            .. from km in Enumerable.Range(0, Bins).Select(bin => bin * TransectKm / Bins)
               let place = PolarProjection.North.Unproject(x + km * Math.Cos(heading), y + km * Math.Sin(heading))
               from year in Enumerable.Range(FirstYear, Years)
               select new YearlyBin(place.Latitude, place.Longitude, year, 0.2 + 0.2 * random.NextDouble(), 0.003, 0.01, 0.001, LeansOnClimate: false),
        ];
    }

    /// <summary>Makes each summary when it is asked for, so that the list itself takes no memory.</summary>
    private sealed class Summaries(int count) : IReadOnlyList<TransectSummary>
    {
        public int Count => count;

        public TransectSummary this[int number] => MadeUpSurvey.Summary($"{number:00000}", Flown(number), Track(number));

        public IEnumerator<TransectSummary> GetEnumerator() => Enumerable.Range(0, count).Select(number => this[number]).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
