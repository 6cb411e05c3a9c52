using IcePipeline.Common;
using IcePipeline.Pipeline.Prepare;

namespace IcePipeline.Pipeline.Pick;

/// <summary>
/// Leaves out storm crusts. In a clean echogram one is as plain as a faint summer, and the network sees too few years at
/// once to tell them apart. But it is much fainter than the layers on both sides, and those are only a year apart.
/// </summary>
internal static class MinorCrusts
{
    private const double FaintShare = 0.5;
    private const double LongestYear = 1.7;
    private const int MostInAYear = 4;
    private const int YearsCompared = 4;
    private const double LeastRegularShare = 0.7;

    private static readonly int[] BackgroundRows = [-6, -5, -4, -3, 3, 4, 5, 6];

    public static List<Strand> Without(List<Strand> strands, FrameOutline outline)
    {
        var heights = strands.ConvertAll(strand => strand.LevelAt(0, outline) - BackgroundRows.Min(offset => strand.LevelAt(offset, outline)));
        return [.. strands.Where(strand =>
        {
            var column = (strand.First + strand.Last) / 2;
            List<(float Row, double Height)> echoes = [.. strands.Zip(heights).Where(other => other.First.First <= column && other.First.Last >= column).Select(other => (other.First.RowAt(column), other.Second))];
            echoes.AddRange(outline.SurfaceRow(column) is { } surface ? [(surface, double.MaxValue)] : []);
            echoes.Sort();
            return !IsMinor(echoes, echoes.FindIndex(echo => echo.Row == strand.RowAt(column)));
        })];
    }

    private static bool IsMinor(List<(float Row, double Height)> echoes, int index)
    {
        bool IsFaint(int at)
        {
            bool Outshone(int step) => Enumerable.Range(1, MostInAYear).Select(distance => at + step * distance)
                .Any(other => other >= 0 && other < echoes.Count && echoes[at].Height < FaintShare * echoes[other].Height);
            return Outshone(-1) && Outshone(1);
        }

        if (!IsFaint(index))
        {
            return false;
        }

        var clear = Enumerable.Range(0, echoes.Count).Where(at => !IsFaint(at)).Select(at => echoes[at].Row).ToList();
        float[] years = [.. clear.Zip(clear.Skip(1), (upper, lower) => lower - upper)];
        var own = clear.FindLastIndex(row => row < echoes[index].Row);
        float[] nearby = [.. years.Index().Where(year => year.Index != own).OrderBy(year => Math.Abs(year.Index - own)).Take(2 * YearsCompared).Select(year => year.Item)];
        var typical = Quantiles.Median(nearby);
        return nearby.Length >= YearsCompared && years[own] < LongestYear * typical
            && nearby.Count(year => year < LongestYear * typical && year > typical / LongestYear) >= LeastRegularShare * nearby.Length;
    }
}
