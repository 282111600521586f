declare module "virtual:cities" {
  const gazetteer: { cities: string; exonyms: string[][] };
  export default gazetteer;
}
