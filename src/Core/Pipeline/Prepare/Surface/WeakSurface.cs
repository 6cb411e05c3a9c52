using IcePipeline.Common;
using IcePipeline.Pipeline.Read;
using static IcePipeline.Pipeline.Prepare.Surface.SurfaceSearch;

namespace IcePipeline.Pipeline.Prepare.Surface;

/// <summary>Soft snow can reflect far less than a crust beneath it. This looks above an echo for such a surface, and tells it from the echo's own sidelobes.</summary>
internal static class WeakSurface
{
    // About 6 m of snow, and the air above it.
    private const int SearchedRows = 280;
    private const int Flank = EchoTracer.FlankRows, LevelRows = 30;
    private const int MostCrusts = 4, FewestColumns = 3;

    // Sidelobes are looked for within this many widths of the echo. Even with no window they are 13 dB down.
    private const float SidelobeWidths = 6, SidelobeDecibels = 11;

    // The sum of the evidence from which the upper echo is the surface. One less leaves a doubt.
    private const int Convincing = 2;

    /// <summary>The echo, moved up to the surface wherever it was a crust.</summary>
    public static (Echo Surface, string? Doubt) Above(Echo echo, SurfaceSearch search)
    {
        string? doubt = null;
        for (var (round, moved) = (0, true); moved && round < MostCrusts; round++)
        {
            moved = false;

            // The snow may be soft along only a part of the frame, and then the echo jumps.
            foreach (var stretch in Stretches(echo.Rows).Where(stretch => stretch.End - stretch.First >= FewestColumns))
            {
                var (upper, evidence) = Examine(echo, stretch.First, stretch.End, search);
                if (upper is not null && evidence >= Convincing)
                {
                    echo = Replaced(echo, stretch.First, upper);
                    moved = true;
                    var confirmed = upper.IsPeak || Distance(search.FiledRows[stretch.First..stretch.End], upper.Rows) <= 3;
                    doubt ??= confirmed ? null : "the snow begins with no clear echo";
                }
                else if (evidence == Convincing - 1 && stretch.End - stretch.First >= echo.Rows.Length / 8)
                {
                    doubt ??= "a weaker echo above it may be the true surface";
                }
            }
        }

        return (echo, doubt);
    }

    /// <summary>The runs of columns between jumps. A steady climb, however steep, is no jump.</summary>
    public static List<(int First, int End)> Stretches(float[] rows)
    {
        float StepTo(int column) => rows[Math.Clamp(column, 1, rows.Length - 1)] - rows[Math.Clamp(column, 1, rows.Length - 1) - 1];
        int[] jumps = [.. Enumerable.Range(1, rows.Length - 1).Where(column =>
            Math.Abs(StepTo(column)) > Flank && Math.Abs(StepTo(column) - Quantiles.Median(Enumerable.Range(column - 3, 7).Select(StepTo))) > Flank)];
        return [.. jumps.Prepend(0).Zip(jumps.Append(rows.Length))];
    }

    private static Echo Replaced(Echo echo, int first, Echo part)
    {
        T[] Spliced<T>(T[] all, T[] some) => [.. all[..first], .. some, .. all[(first + some.Length)..]];
        return echo with { Rows = Spliced(echo.Rows, part.Rows), Sigmas = Spliced(echo.Sigmas, part.Sigmas), Hidden = Spliced(echo.Hidden, part.Hidden) };
    }

    /// <returns>The best echo above a stretch of the given one, and the evidence for it less the evidence against.</returns>
    private static (Echo? Upper, int Evidence) Examine(Echo echo, int first, int end, SurfaceSearch search)
    {
        var (rows, filed) = (echo.Rows[first..end], search.FiledRows[first..end]);
        var columns = new Raster(end - first, search.Columns.Columns, search.Columns.Values[(first * search.Columns.Columns)..(end * search.Columns.Columns)]);
        float LevelAt(Func<int, float> row) => Quantiles.Median(Spread.Indices(rows.Length, 200)
            .Select(column => (int)MathF.Round(row(column)) is >= 0 and var at && at < columns.Columns ? columns[column, at] : float.NaN));

        float Above(int up) => LevelAt(column => rows[column] - up);

        var peak = Above(0);
        var width = Enumerable.Range(1, 4 * Flank).FirstOrDefault(up => !(peak - Above(up) < echo.Height / 2), Flank);
        var clear = Math.Max(Flank, (int)(1.6f * width));

        // Under thin snow the two echoes merge, so the upper cannot be followed by itself. It counts only where the file's surface points to it.
        var filedGap = Quantiles.Median(rows.Zip(filed, (row, filedRow) => row - filedRow));
        var thin = Enumerable.Range(4, clear).FirstOrDefault(up => Math.Abs(up - filedGap) <= 2 && Above(up) > Math.Max(Above(up - 1), Above(up + 1))
            && Above(up) - Above(-up) > 2 * echo.LeastBackscatter && peak - Above(up) < echo.Height / 2);
        if (thin > 0)
        {
            return (echo with { Rows = [.. rows.Select(row => row - thin)], Sigmas = echo.Sigmas[first..end], Hidden = echo.Hidden[first..end] }, Convincing);
        }

        // What lies at the edge of the search is the echo's own flank.
        if (Upper(columns, rows, filed, clear) is not { } upper || Distance(rows, upper.Rows) < clear + 2)
        {
            return (null, 0);
        }

        float[] gaps = [.. rows.Zip(upper.Rows, (lower, higher) => lower - higher)];
        var (gap, origins) = (Quantiles.Median(gaps), search.RowsOf(0)[first..end]);
        var air = Level(columns, column => (upper.Rows[column] - LevelRows - clear, upper.Rows[column] - clear));
        var between = Level(columns, column => ((upper.Rows[column] + rows[column] - clear) / 2, rows[column] - clear));
        var under = Level(columns, column => (rows[column] + clear, rows[column] + clear + LevelRows));
        var (level, mirrored) = (LevelAt(column => upper.Rows[column]), LevelAt(column => rows[column] + gaps[column]));
        var near = gap <= SidelobeWidths * width;
        var snowBetween = between - air > Math.Max(echo.LeastBackscatter, (near ? 0.7f : 0.3f) * (under - air));
        var airBetween = between - air < echo.LeastBackscatter && under - air > 2 * echo.LeastBackscatter;

        // What keeps its time while the echo moves is a faint leak or a step in the noise floor, unless it is an echo on snow.
        float Movement(float[] curve) => Range(curve.Zip(origins, (row, origin) => row - origin));
        if (Movement(rows) > 3 && Movement(upper.Rows) < Movement(rows) / 3 && !(snowBetween && upper.IsPeak))
        {
            return (null, 0);
        }

        var (distinct, noTwin) = (upper.IsPeak && upper.Height > 6 * upper.Noise, upper.IsPeak && level - mirrored > echo.LeastBackscatter);
        var (toUpper, toLower) = (Distance(filed, upper.Rows), Distance(filed, rows));
        bool Joins(int inside, int outside) => outside >= 0 && outside < echo.Rows.Length && Math.Abs(upper.Rows[inside] - echo.Rows[outside]) <= 4;

        (bool Holds, int Weight)[] evidence =
        [
            (toUpper <= (near ? 2 : Math.Min(EchoTracer.HintRows, gap / 3)), 2),
            (toLower <= Math.Min(EchoTracer.HintRows, gap / 3), -1),
            (Joins(0, first - 1) || Joins(gaps.Length - 1, end), 3),
            (snowBetween, near ? 1 : 3),
            (airBetween, -2),
            (near, -1),

            // A sidelobe is weak, keeps its distance, and has a twin below the echo.
            (search.Echogram.Scale == SampleScale.Decibels && peak - level < SidelobeDecibels && distinct, 2),
            (distinct && Range(gaps) > (near ? Math.Max(2.5, width) : 2), 2),
            (noTwin, near && !snowBetween ? 1 : 2),
        ];
        return (upper, evidence.Where(vote => vote.Holds).Sum(vote => vote.Weight));
    }

    /// <summary>The best echo in a window that follows the given rows and ends just above them.</summary>
    private static Echo? Upper(Raster columns, float[] rows, float[] filed, int clear)
    {
        int[] tops = [.. rows.Select(row => (int)MathF.Round(row) - clear - SearchedRows + 1)];
        var window = new Raster(rows.Length, SearchedRows);
        Array.Fill(window.Values, float.NaN);
        for (var column = 0; column < rows.Length; column++)
        {
            var skipped = Math.Clamp(-tops[column], 0, SearchedRows);
            columns.Row(column).Slice(Math.Max(0, tops[column]), SearchedRows - skipped).CopyTo(window.Row(column)[skipped..]);
        }

        var upper = EchoTracer.Trace(window, [.. filed.Zip(tops, (row, top) => row - top)], leaks: []);
        return upper is null ? null : upper with { Rows = [.. upper.Rows.Zip(tops, (row, top) => row + top)] };
    }
}
