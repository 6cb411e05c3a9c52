using IcePipeline.Common;
using IcePipeline.Pipeline.Correct;

namespace IcePipeline.Tests.Pipeline.Correct;

public sealed class CorrectionTableTests
{
    [Theory]
    [InlineData("frame,trace,bin,action,year\n20120330_04_001,5,101.5,,2004\n20120330_04_001,5,80,crust,\n")]
    [InlineData("My corrections\r\n\r\nYear;Bin;Trace;Frame;Action\r\n2004;101,5;5;Data_20120330_04_001.mat;Year\r\n;80;5;Data_20120330_04_001; CRUST\r\n;;;;\r\n")]
    [InlineData("frame\ttrace\tlayer\tbin\tlatitude\tlongitude\tdepth_m\tyear\taction\n20120330_04_001\t5\t3\t101.5\t72\t-40\t1\t2004\t\n20120330_04_001\t5\t2\t80\t72\t-40\t1\t2009\tcrust\n")]
    public void A_table_gives_the_same_corrections_however_it_was_saved(string text)
    {
        Correction[] expected = [new(CorrectionAction.Year, [new("20120330_04_001", 5, 101.5)]) { Year = 2004 }, new(CorrectionAction.Crust, [new("20120330_04_001", 5, 80)])];

        Assert.Equal(expected.Select(correction => correction.Id()), Read(text).Select(correction => correction.Id()));
    }

    [Fact]
    public void A_core_gives_years_at_depths_in_metres()
    {
        var core = Assert.Single(Read("lat,lon,Depth (cm),year,date\n72.5,-38.4,450,2004,2012-05-02\n"));

        Assert.Equal((CorrectionAction.Year, 2004, new CorePoint(72.5, -38.4, 4.5, new DateOnly(2012, 5, 2))), (core.Action, core.Year, core.Core));
    }

    [Fact]
    public void Pieces_of_a_line_that_follow_on_are_one_line()
    {
        var lines = Read("action,frame,trace,bin,end_trace,end_bin\nline,a,0,50,10,52\nline,a,10,52,30,51\nline,a,0,90,10,92\n");

        Assert.Equal([3, 2], lines.Select(line => line.Points.Count));
    }

    [Theory]
    [InlineData("layer,year,segment\n3,2004,a\n", "need the columns frame, trace and bin")]
    [InlineData("frame,trace,bin\na,1,50\n", "line 2: it needs a year, or one of the actions")]
    [InlineData("frame,trace,bin,year\na,1,50,04\n", "line 2: a year needs four digits")]
    [InlineData("frame,trace,bin,year\na,1.5,50,2004\n", "trace must be a whole number")]
    [InlineData("frame,trace,bin,year\na,1,,2004\n", "needs trace and bin")]
    [InlineData("frame,trace,bin,action\na,1,50,join\n", "join takes 2 points")]
    [InlineData("frame,trace,end_trace,action\na,90,50,reject\n", "must follow each other")]
    [InlineData("latitude,longitude,depth_m,year,date\n72,-38,4,2004,03/04/2012\n", "could be misread")]
    public void A_faulty_table_is_refused_with_the_line_and_the_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<UnusableInputException>(() => Read(text)).Message);

    private static List<Correction> Read(string text) => CorrectionTable.Read(text.AsTable("corrections.csv")).Added;
}
