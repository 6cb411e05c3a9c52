using IcePipeline.Common;
using IcePipeline.Pipeline.Read;
using static IcePipeline.Pipeline.Prepare.Surface.SurfaceSearch;

namespace IcePipeline.Pipeline.Prepare.Surface;

/// <summary>Tells the radar's own leaks from true echoes that lie at constant time because the flight and the ground are level.</summary>
internal sealed class Leaks(SurfaceSearch whole, bool isSounder)
{
    private const int MostRivals = 8;
    private const int Flank = EchoTracer.FlankRows, LevelRows = 30;

    // An echo whose rows spread over more than this is not at constant time.
    private const float MovingRows = 2;

    // The flicker of a fainter echo may be only the noise under it.
    private const float BrightDecibels = 6;

    // Two-way time to 75 m, which is lower than a survey is flown.
    private const double LowestFlightSeconds = 0.5e-6;

    /// <returns>The frame with its leaks masked, and a doubt if the evidence for one of them was nearly even.</returns>
    public static (SurfaceSearch Search, string? Doubt) Mask(SurfaceSearch whole, bool isSounder) =>
        ConstantLine.In(whole.Samples, whole.Mapping.BinsPerRow) is [_, ..] lines ? new Leaks(whole, isSounder).Judge(lines) : (whole, null);

    private (SurfaceSearch Search, string? Doubt) Judge(List<ConstantLine> lines)
    {
        // Lines that pass for the surface are masked one by one, to see what lies behind them.
        var (search, rivals) = (whole, new Stack<(ConstantLine Line, Echo Echo)>());
        while (rivals.Count < MostRivals && search.Echo is { } echo && lines.Except(search.Leaks).MaxBy(line => ShareOn(line, echo)) is { } line && ShareOn(line, echo) > 0.1)
        {
            rivals.Push((line, echo));
            search = whole.Masking([.. search.Leaks, line]);
        }

        var (surface, levelSurface, inDoubt) = (search.Echo, default(ConstantLine), false);
        foreach (var (line, echo) in rivals)
        {
            var (asLeak, asEcho) = Weigh(line, surface);
            var even = asLeak > 0 && Math.Abs(asLeak - asEcho) < 1;
            (surface, levelSurface, inDoubt) = asLeak > asEcho ? (surface, levelSurface, inDoubt || even) : (echo, line, even);
        }

        var leaks = lines.FindAll(line => line != levelSurface && Weigh(line, surface) is var (asLeak, asEcho) && asLeak > asEcho);
        return (leaks.Count == 0 ? whole : whole.Masking(leaks), inDoubt ? "a line at constant time may be the surface or a leak of the radar" : null);
    }

    private double ShareOn(ConstantLine line, Echo echo) => whole.RowsOf(line.Bin).Zip(echo.Rows).Average(pair => Math.Abs(pair.First - pair.Second) <= 2 ? 1 : 0);

    /// <summary>The evidence that a line is a leak and another echo the surface, and the evidence that the line is a true echo.</summary>
    private (float AsLeak, float AsEcho) Weigh(ConstantLine line, Echo? other)
    {
        var rows = whole.RowsOf(line.Bin);
        var (top, end) = (whole.RowsOf(line.FirstBin), whole.RowsOf(line.LastBin));

        // What clings to the masked line is only the rest of the same echo, unless it is bright and moves.
        var clings = other?.Rows.Where((row, column) => row >= top[column] - 2 && row <= Math.Min(end[column], rows[column] + 2 * Flank) + 3).Count() > 0.6 * rows.Length;
        other = clings && (isSounder || other!.Height < 0.5f * line.Height || !(Range(whole.InTrueTime(other.Rows)) > MovingRows)) ? null : other;
        var otherTimes = other is null ? [] : whole.InTrueTime(other.Rows);
        var otherMoves = Range(otherTimes) > MovingRows;
        var unspeckled = other is not null && LacksSpeckle(rows, other);
        if (other is not null && rows.Zip(other.Rows).Count(pair => pair.First > pair.Second) > 0.9 * rows.Length)
        {
            // A layer repeats the bends of the surface above it. Only a steady slope can be cancelled by a dip.
            var bends = isSounder ? otherMoves : otherTimes.Length >= 16 && CoherentNoise.Wobble(otherTimes) >= 1.5;
            var outshines = Range(otherTimes) > 2 * MovingRows && line.Height > other.Height;
            return unspeckled || ((bends || outshines) && !(isSounder && line.HasTail)) ? (1, 0) : (0, 1);
        }

        var aircraft = whole.AircraftRows();
        var aircraftMoves = Range(aircraft) > 2 * MovingRows;
        var (toLine, toOther) = (Distance(whole.FiledRows, rows), other is null ? float.NaN : Distance(whole.FiledRows, other.Rows));
        var filedAtLine = toLine <= EchoTracer.HintRows && !(toOther < toLine) && !(Range(whole.InTrueTime(whole.FiledRows)) > MovingRows);
        var (beginsAtLine, beginsAtOther) = clings && other is not null ? default : BackscatterBegins(line, rows, other);
        var seconds = whole.Echogram.Time is { } time ? time.FirstSeconds + line.Bin * time.IntervalSeconds : double.NaN;

        // A bed moves too, so for a sounder that says nothing.
        (bool Holds, float Weight)[] asLeak =
        [
            (beginsAtOther, 3),
            (otherMoves && !isSounder, 1),
            (aircraftMoves, 1),
            (aircraftMoves && Range(otherTimes.Zip(aircraft, (row, height) => row - height)) < 0.6f * Range(otherTimes), 3),
            (toOther <= EchoTracer.HintRows && !filedAtLine, 1.5f),
            (Range(whole.InTrueTime(whole.FiledRows)) > MovingRows, 1),
            (unspeckled, 2),
            (isSounder && seconds < LowestFlightSeconds && other?.Height > 0.6f * line.Height, 3),
        ];
        (bool Holds, float Weight)[] asEcho =
        [
            (beginsAtLine, 5),
            (filedAtLine, 1.5f),
            (whole.Echogram.Time is null && !isSounder && rows[0] < FramePreparer.AirRows, 2.5f),
        ];
        return (asLeak.Where(vote => vote.Holds).Sum(vote => vote.Weight), asEcho.Where(vote => vote.Holds).Sum(vote => vote.Weight));
    }

    /// <summary>Snow and ice scatter from within, so the level under a surface is higher than in the air above it.</summary>
    private (bool AtLine, bool AtOther) BackscatterBegins(ConstantLine line, float[] rows, Echo? other)
    {
        var (top, end) = (whole.RowsOf(line.FirstBin), whole.RowsOf(line.LastBin));
        float Next(int column) => other?.Rows[column] ?? float.PositiveInfinity;
        var air = Level(whole.Columns, column => (Math.Min(top[column], Next(column)) - LevelRows, Math.Min(top[column], Next(column) - Flank) - 1));
        air = float.IsNaN(air) && whole.Echogram.Time is null && !isSounder ? line.Floor : air;
        var underLine = Level(whole.Columns, column => (rows[column] + Flank, Math.Min(rows[column] + LevelRows, Next(column) - 3)));
        if (other is null)
        {
            return (underLine - air > 0.07f * line.Height, false);
        }

        var overOther = Level(whole.Columns, column => (Math.Max(Next(column) - 3 * Flank, Next(column) > end[column] ? end[column] : 0), Next(column) - (isSounder ? 3 : Flank)));
        var underOther = Level(whole.Columns, column => (Next(column) + Flank, Next(column) + LevelRows));
        var least = other.LeastBackscatter;
        var airOverOther = overOther - (float.IsNaN(air) ? overOther : air) <= Math.Max(least, float.IsNaN(air) ? 0 : 0.4f * (underOther - air));
        var airUnderLine = underOther - underLine > least && !(underLine - air > least);

        // A leak may have a tail, which ends in air over an echo as bright as itself. So does clear ice, but its bed has the weaker tail.
        var tailEnds = airOverOther && !isSounder && other.Height > 0.7f * line.Height;
        var atOther = airUnderLine || (airOverOther && underOther - overOther > least && (tailEnds || !(underLine >= underOther)));
        var rise = float.MaxNumber(underLine, overOther) - (float.IsNaN(air) ? Math.Min(overOther, underOther) : air);
        return (!atOther && !tailEnds && rise > least, atOther);
    }

    /// <summary>A leak has the same power in every trace, where the noise and a true echo flicker. A picture's brightest echoes may only be clipped.</summary>
    private bool LacksSpeckle(float[] rows, Echo other)
    {
        var noise = Flicker([.. rows.Select((_, column) => (float)(column * 37L % whole.Mapping.Rows))], sameBin: true);
        return whole.Echogram.Scale == SampleScale.Decibels && other.Height > BrightDecibels
            && Flicker(rows, sameBin: false) < 0.4f * noise && Flicker(other.Rows, sameBin: false) > 0.6f * noise;
    }

    /// <summary>The usual change of level from one column's middle trace to the next one's.</summary>
    private float Flicker(float[] rows, bool sameBin)
    {
        float At(int column, float row) => whole.Mapping.NearestTrace(column) is var trace ? whole.Samples.Probe(trace, (int)Math.Round(whole.Mapping.BinAt(trace, row))) : 0;
        return Quantiles.Median(Spread.Indices(rows.Length - 1, 400).Select(column => Math.Abs(At(column, rows[column]) - At(column + 1, rows[sameBin ? column : column + 1]))));
    }
}
