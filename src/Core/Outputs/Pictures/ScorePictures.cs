using IcePipeline.Contracts;
using IcePipeline.Outputs.Charts;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Score;
using IcePipeline.Pipeline.Score.Labels;
using IcePipeline.Storage.Files;

namespace IcePipeline.Outputs.Pictures;

/// <summary>The pictures in a result's <c>scores</c> folder.</summary>
internal sealed record ScorePictures(byte[] Curve, byte[] CurveSvg, IReadOnlyList<byte[]> WorstFrames)
{
    public const string Folder = "scores";
    private const string CurveFigure = $"{Folder}/precision-recall";

    /// <summary>Every file that there may be.</summary>
    public static IEnumerable<string> Files => [.. Chart.FileNames(CurveFigure), .. Enumerable.Range(0, Scoring.WorstFramesShown).Select(WorstFile)];

    /// <param name="trace">Gives a scored file's layers at the scores' threshold, and its labels.</param>
    public static ScorePictures Draw(Scores scores, Func<string, (TracedFrame Traced, LayerLabels Labels)> trace)
    {
        using var curve = CurvePicture.Draw(scores);
        return new(Bytes(curve.WritePng), Bytes(curve.WriteSvg), [.. scores.WorstFrames.Select(frame =>
        {
            var (traced, labels) = trace(frame.File);
            return Bytes(stream => ComparisonPicture.Write(stream, frame.File, traced, labels));
        })]);
    }

    /// <summary>Removes those of an earlier run, which would pass for this one's.</summary>
    public static void Remove(IFileTree tree)
    {
        foreach (var file in Files.Where(file => tree.Describe(file) is not null))
        {
            tree.Delete(file);
        }
    }

    public void Write(IFileTree tree)
    {
        Remove(tree);
        tree.Write($"{CurveFigure}.png", stream => stream.Write(Curve));
        tree.Write($"{CurveFigure}.svg", stream => stream.Write(CurveSvg));
        foreach (var (index, picture) in WorstFrames.Index())
        {
            tree.Write(WorstFile(index), stream => stream.Write(picture));
        }
    }

    private static string WorstFile(int index) => $"{Folder}/worst-{index + 1}.png";

    private static byte[] Bytes(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return stream.ToArray();
    }
}
