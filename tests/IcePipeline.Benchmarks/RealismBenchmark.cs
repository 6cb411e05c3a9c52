using System.CommandLine;
using IcePipeline.Campaigns.TrainingData;
using IcePipeline.Client.Commands;
using IcePipeline.Common;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Benchmarks;

/// <summary>Where a real echogram falls among the simulator's scenes, by statistics of the picture that the model sees.</summary>
internal static class RealismBenchmark
{
    private const int Scenes = 200;

    private static readonly (string Name, Func<Raster, double> Of)[] Statistics =
    [
        ("skewness of rows 16 to 140 (how layers stand out)", picture => Moment(picture, 16, 140, 3)),
        ("skewness of rows 140 to 450", picture => Moment(picture, 140, 450, 3)),
        ("kurtosis of rows 140 to 450 (rare bright reflectors)", picture => Moment(picture, 140, 450, 4)),
        ("correlation of neighbouring rows", picture => Correlation(picture, 16, 450, 1, 0)),
        ("correlation of neighbouring columns", picture => Correlation(picture, 16, 450, 0, 1)),
        ("correlation over 8 columns, rows 16 to 140 (continuity)", picture => Correlation(picture, 16, 140, 0, 8)),
        ("correlation over 8 columns, rows 140 to 450", picture => Correlation(picture, 140, 450, 0, 8)),
    ];

    public static Verb Create()
    {
        var file = new Argument<string>("FILE") { Description = "A real echogram." };
        return new Verb("realism", "Compare a real echogram with simulated scenes.", "dotnet run --project tests/IcePipeline.Benchmarks -- realism echogram.png") { file }.Does(call =>
        {
            var real = FramePreparer.Prepare(FrameReader.Read(call.Get(file), File.ReadAllBytes(call.Get(file))), new PreparationSettings()).Picture;
            Raster[] simulated = [.. Enumerable.Range(0, Scenes).Select(index => SimulatedExamples.Prepared(seed: 1, index, new PreparationSettings()).Frame.Picture)];
            var rows = Statistics.Select(statistic =>
            {
                var (value, others) = (statistic.Of(real), Array.ConvertAll(simulated, picture => (float)statistic.Of(picture)));
                return new { statistic.Name, Real = value, Low = Quantiles.Of(others, 0.05), Median = Quantiles.Median(others), High = Quantiles.Of(others, 0.95) };
            }).ToArray();
            return call.Answer(rows,
            [
                $"| statistic | real | {Scenes} simulated scenes: 5%, median, 95% |", "| --- | --- | --- |",
                .. rows.Select(row => $"| {row.Name} | {row.Real:F2} | {row.Low:F2}, {row.Median:F2}, {row.High:F2} |"),
            ]);
        });
    }

    private static IEnumerable<(double Here, double There)> Pairs(Raster picture, int top, int bottom, int down, int across) =>
        from row in Enumerable.Range(top, Math.Max(0, Math.Min(bottom, picture.Rows - down) - top))
        from column in Enumerable.Range(0, picture.Columns - across)
        where picture[row, column] != 0
        select ((double)picture[row, column], (double)picture[row + down, column + across]);

    private static double Moment(Raster picture, int top, int bottom, int order) =>
        Pairs(picture, top, bottom, 0, 0).Select(pair => pair.Here).ToArray() is { Length: > 0 } values
            ? values.Average(value => Math.Pow(value, order)) / Math.Pow(values.Average(value => value * value), order / 2.0)
            : double.NaN;

    private static double Correlation(Raster picture, int top, int bottom, int down, int across) =>
        Pairs(picture, top, bottom, down, across).Sum(pair => pair.Here * pair.There) / Pairs(picture, top, bottom, down, across).Sum(pair => pair.Here * pair.Here);
}
