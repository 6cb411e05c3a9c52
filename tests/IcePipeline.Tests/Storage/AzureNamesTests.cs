using IcePipeline.Common;
using IcePipeline.Storage;
using IcePipeline.Storage.Blobs;

namespace IcePipeline.Tests.Storage;

public sealed class AzureNamesTests
{
    [Theory]
    [InlineData("az://ab/x")]
    [InlineData("az://Upper/x")]
    [InlineData("az://two--hyphens/x")]
    [InlineData("az://ends-/x")]
    [InlineData("az://data/a/../../other")]
    [InlineData("az://data/a//b")]
    [InlineData(@"az://data/a\..\b")]
    [InlineData("az://data/x?sv=2024&sig=SECRET")]
    public void What_could_not_name_a_blob_is_refused_and_not_repeated(string location) =>
        Assert.DoesNotContain(location, Assert.Throws<UnusableInputException>(() => Locations.Resolve(location)).Message);

    [Fact]
    public void A_name_has_at_most_1024_characters()
    {
        Assert.Equal(1024, BlobLocation.Parse("az://data/" + new string('n', 1024)).Name.Length);
        Assert.Throws<UnusableInputException>(() => BlobLocation.Parse("az://data/" + new string('n', 1025)));
    }

    [Fact]
    public void A_root_holds_its_own_prefix_and_not_one_that_begins_alike()
    {
        var roots = new Roots(["az://data/2012/"], []);

        Assert.Equal([true, true, false, false], Array.ConvertAll(["az://data/2012", "az://data/2012/a", "az://data/2012b", "az://data"], roots.AllowsWriting));
    }

    [Theory]
    [InlineData("")]
    [InlineData(AzureAccount.NameVariable)]
    [InlineData(AzureAccount.SasVariable)]
    [InlineData(AzureAccount.ConnectionVariable)]
    public void An_account_needs_one_whole_way_in_and_a_wrong_one_is_not_repeated(string given) =>
        Assert.DoesNotContain("topsecret", Assert.Throws<UnusableInputException>(() => AzureAccount.From(name => name == given ? "topsecret" : null)).Message);

    [Theory]
    [InlineData("AccountName=a;AccountKey=abc+/==;BlobEndpoint=x", "AccountName=a;AccountKey=(hidden);BlobEndpoint=x")]
    [InlineData("GET /c/b?sv=1&sig=a%2Bb&sp=r failed", "GET /c/b?sv=1&sig=(hidden)&sp=r failed")]
    [InlineData("/data/sig=3/frame.mat", "/data/sig=3/frame.mat")]
    public void Secrets_are_hidden_in_the_text_of_others(string text, string shown) => Assert.Equal(shown, Secrets.Hide(text));
}
