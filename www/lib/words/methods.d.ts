/** What `describeMethods` gives, taken when the page is built. */
declare module "virtual:methods" {
  const methods: import("#pkg/antlane").MethodDescription[];
  export default methods;
  export const formulaNames: import("#pkg/antlane").FormulaName[];
}
