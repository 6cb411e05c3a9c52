using System.Text;
using IcePipeline.Contracts;
using IcePipeline.Firn;

namespace IcePipeline.Tests.Firn;

public sealed class CoreReaderTests
{
    [SharedFact]
    public void The_Summit_core_holds_its_known_mass_and_the_gaps_of_another_are_passed_over()
    {
        var notes = new List<string>();
        DensityCore Shared(string name) => Assert.Single(CoreReader.Read(name, File.ReadAllBytes(Repository.Shared("density", name)), null, notes));

        var scale = new DepthScale(Shared("summit-2015-core25.csv").Continued(new FirnSettings().HerronLangway), Permittivity.Kovacs);
        var seconds = 2 * (4.5 + 0.845 * 1.539) / 299_792_458;

        Assert.Equal(4.5, scale.DepthMetres(seconds), 0.002);
        Assert.Equal(1.539, scale.MassMetres(seconds), 0.002);
        Assert.Contains("centimetres", Assert.Single(notes));
        var gappy = Shared("kan-u-2013-core1.csv");
        Assert.Equal((19.12, 1912 - 38), (Math.Round(gappy.BottomMetres, 6), gappy.Densities.Length));
    }

    [Theory]
    [InlineData("depth,density\n0.5,310\n2.5,400\n")]
    [InlineData("\uFEFFDepth (cm);Density (kg/m³)\r\n50;310\r\n250;400\r\n\r\n;\r\n")]
    [InlineData("Core 25, Summit\n\nDepth [m];Density [g/cm3]\n0,5;0,31\n2,5;0,40")]
    [InlineData("# depth_m density\n  0.5   310.0\n  2.5   400.0\n")]
    [InlineData("rho\tnote\tdepth\n(kg/m3)\t\t(cm)\n400\tice lens\t250\n310\t\t50\n")]
    [InlineData("\"start_depth\",\"stop_depth\",\"density\"\n\"0\",\"1\",\"310\"\n1,2,NaN\n2,3,400\n")]
    [InlineData("profile_key,start_depth,stop_depth,midpoint,density\n7,0,1,-9999,0.31\n7,-9999,-9999,2.5,0.4\n")]
    [InlineData("core,lat,lon,depth_m,density\nDye 2,66.5,-46.3,0.5,310\nDYE2.,66.5,-46.3,2.5,400\n")]
    [InlineData("core,lat,lon,depth_m,density\nDye 2,66.5,-46.3,0.5,310\n,,,2.5,400\n")]
    [InlineData("core,lat,lon,depth_m,density\nDye 2,n/a,-46.3,0.5,310\n,66.5,-46.3,2.5,400\n")]
    [InlineData("depth_m,density\n0.5,310\n-----,-----\ndepth_m,density\n2.5,400\nMean:,355\n\u001a")]
    [InlineData("depth density\n0,5 310\n2,5 400\n")]
    [InlineData("-0.5|310\r-2.5|400")]
    [InlineData("50;310;snow;0\n250;400;firn;0\n")]
    public void Every_spelling_gives_the_same_core(string text)
    {
        foreach (var bytes in new[] { Encoding.UTF8.GetBytes(text), [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text.TrimStart('\uFEFF'))] })
        {
            var core = Assert.Single(CoreReader.Read("core.csv", bytes, null, []));
            Assert.Equal([0.5, 2.5, 0.31, 0.4], core.DepthsMetres.Concat(core.Densities).Select(value => Math.Round(value, 9)));
        }
    }

    [Fact]
    public void A_SUMup_table_is_divided_into_its_profiles()
    {
        var cores = CoreReader.Read("sumup.csv", "profile_key,timestamp,latitude,longitude,midpoint,density\n1,2015-05-28,72.6,-38.5,1,330\n2,2013-04-28,67,-47,1,450\n1,2015-05-28,72.6,-38.5,2,350\n"u8.ToArray(), null, []);

        Assert.Equal([(72.6, -38.5, 2), (67, -47, 1)], cores.Select(core => (core.Latitude, core.Longitude, core.Densities.Length)));
    }

    [Fact]
    public void A_name_and_place_on_a_cores_first_row_hold_for_the_rows_below()
    {
        var cores = CoreReader.Read("cores.csv", "core,lat,lon,depth_m,density\nA,72.6,-38.5,1,330\n,,,2,350\n,,,3,370\nB,67,-47,1,450\n,,,2,500\n,66,-46,1,400\n"u8.ToArray(), null, []);

        Assert.Equal([(72.6, -38.5, 3), (67, -47, 2), (66, -46, 1)], cores.Select(core => (core.Latitude, core.Longitude, core.Densities.Length)));
    }

    [Theory]
    [InlineData("10,400\n45,600\n", "--depth-unit")]
    [InlineData("depth,density\n1,300\n2,soft\n", "core.csv, line 3: 'soft' is not a number")]
    [InlineData("depth,temperature\n1,-20\n", "needs a column named density")]
    [InlineData("300,1000\n350,2000\n400,3000\n", "not those of snow or ice")]
    [InlineData("Dear all", "not a table")]
    public void What_cannot_be_read_surely_is_refused_with_the_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<UnusableInputException>(() => CoreReader.Read("core.csv", Encoding.UTF8.GetBytes(text), null, [])).Message);

    [Fact]
    public void Any_text_gives_cores_or_a_clear_error()
    {
        var (random, letters) = (new Random(1), "depth density,;\t\n\n\"#-.0123456789e");
        var outcomes = Enumerable.Range(0, 1500).Select(_ =>
        {
            var text = "depth,density\n0.5,310\n1.5,350\n2.5,400\n".ToCharArray();
            Enumerable.Range(0, random.Next(1, 12)).ToList().ForEach(_ => text[random.Next(text.Length)] = letters[random.Next(letters.Length)]);
            return Record.Exception(() => CoreReader.Read("core.csv", Encoding.UTF8.GetBytes(text), null, []));
        }).ToArray();

        Assert.Contains(null, outcomes);
        Assert.All(outcomes.OfType<Exception>(), fault => Assert.StartsWith("core.csv", Assert.IsType<UnusableInputException>(fault).Message));
    }
}
