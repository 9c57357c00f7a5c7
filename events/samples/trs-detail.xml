<?xml version="1.0" encoding="UTF-8"?>
<Transmission xmlns="urn:us:gov:treas:fms:BusinessTransaction:v4.3" xmlns:ns2="urn:us:gov:treas:fms:TRS:TradingPartner:v2.3" ID="7003" TransmissionTimestamp="2026-11-28T04:00:00" BusinessTransmissionCategory="Receivables" InputSystem="TRS" SequenceNumber="1" TotalAmount="49985.75" TotalCount="5">
  <Batch ID="1">
    <BusinessTransaction ID="B-FEE" TotalAmount="655.5" TotalCount="1" IsUpdate="0" InitiationDate="2026-11-23">
      <FinancialTransaction ID="T-FEE" Code="CCD" Type="22" Status="Settled" FinancialTransactionType="Collection" TraceNumber="072999000000042" SettlementMechanism="ACH" PaymentMedium="ACH" IsCredit="1" TransactionDate="2026-11-23" SettlementDate="2026-11-24">
        <Payer AccountPartyType="Business" PartyIdentifier="990001234" PartyName="Example Farm Cooperative">
          <BankInfo BankName="Example Prairie Bank" RoutingNumber="072999000" AccountNumber="550012349876" BankAccountType="C" IsNonDomestic="0"/>
          <Address IsNonDomestic="0">
            <AddressLine>1 Example Road</AddressLine>
            <City>Salina</City>
            <State>KS</State>
            <PostalCode>67401</PostalCode>
            <Country>US</Country>
          </Address>
        </Payer>
        <Payee PartyName="Crop Insurance Fund">
          <BankInfo RoutingNumber="101999007" AccountNumber="12000001"/>
        </Payee>
        <Payment Amount="655.5"/>
        <SummaryReference SummaryDate="2026-11-24" SummaryNumber="000101"/>
        <TradingPartnerExtensions ID="T-FEE">
          <TradingPartnerExtension ID="T-FEE">
            <ns2:TRS_TradingPartner_Agreement>
              <ns2:TRS_FinancialTransaction ID="T-FEE" GroupID="G1">
                <ns2:ACHEntry ID="1" TransactionCode="22" EntryDate="2026-11-24" EntryDescription="CAT FEE" StandardEntryClassCode="CCD" AddendumCount="1" ACHTraceNumber="072999000000042" ContentElementCount="2">
                  <ns2:ACHContentString HasPrivacyData="1">
                    <ns2:ContentString><![CDATA[62210199900712000001         0000065550FEE-0000731    CROP INSURANCE FUND     1072999000000042]]></ns2:ContentString>
                  </ns2:ACHContentString>
                  <ns2:ACHContentElement ID="1" ACHContentElementName="AMOUNT" ACHContentElementSize="10" ACHContentElementPadCharacter=" " HasPrivacyData="1" ACHContentElementValue="0000065550"/>
                  <ns2:ACHContentElement ID="2" ACHContentElementName="IDENTIFICATION-NUMBER" ACHContentElementSize="15" ACHContentElementPadCharacter=" " HasPrivacyData="1" ACHContentElementValue="FEE-0000731"/>
                  <ns2:ACHBatch ID="1" ServiceClassCode="220" ACHTraceNumber="0000007" ContentElementCount="1">
                    <ns2:ACHContentString HasPrivacyData="1">
                      <ns2:ContentString><![CDATA[5220EXAMPLE FARM COO                    1990001234CCDCAT FEE         261124   1072999000000007]]></ns2:ContentString>
                    </ns2:ACHContentString>
                    <ns2:ACHContentElement ID="1" ACHContentElementName="COMPANY-IDENTIFICATION" ACHContentElementSize="10" ACHContentElementPadCharacter=" " HasPrivacyData="1" ACHContentElementValue="1990001234"/>
                  </ns2:ACHBatch>
                  <ns2:Addendum ID="1" Sequence="1" TypeCode="05" ACHTraceNumber="072999000000042" ContentElementCount="0">
                    <ns2:ACHContentString HasPrivacyData="1">
                      <ns2:ContentString><![CDATA[705RMR*IV*0000731**655.5                                                           00010000042]]></ns2:ContentString>
                    </ns2:ACHContentString>
                  </ns2:Addendum>
                </ns2:ACHEntry>
              </ns2:TRS_FinancialTransaction>
            </ns2:TRS_TradingPartner_Agreement>
          </TradingPartnerExtension>
        </TradingPartnerExtensions>
      </FinancialTransaction>
      <AccountClassification ID="C1" IsCredit="1">
        <Ckey ClassName="CG ACH" ClassValue="12000001"/>
        <Classification Amount="655.5"/>
      </AccountClassification>
      <Agency AgencyLocationCode="12000001"/>
      <TransmissionSubmitterDetail InputSystem="ACH CG"/>
      <TradingPartnerExtensions ID="B-FEE">
        <TradingPartnerExtension ID="B-FEE">
          <ns2:TRS_TradingPartner_Agreement>
            <ns2:TRS_BusinessTransaction ID="B-FEE" BusinessDate="2026-11-24"/>
            <ns2:Program_Data ID="P1" UserDataCount="2">
              <ns2:UserData ID="1" SourceLabel="Custom Field 1" AgencyLabel="Tax ID" HasPrivacyData="1">
                <ns2:UserDataContent><![CDATA[99-0001234]]></ns2:UserDataContent>
              </ns2:UserData>
              <ns2:UserData ID="2" SourceLabel="Custom Field 2" AgencyLabel="Purpose" HasPrivacyData="0">
                <ns2:UserDataContent><![CDATA[CAT fee <wheat & sorghum>]]></ns2:UserDataContent>
              </ns2:UserData>
            </ns2:Program_Data>
          </ns2:TRS_TradingPartner_Agreement>
        </TradingPartnerExtension>
      </TradingPartnerExtensions>
    </BusinessTransaction>
    <BusinessTransaction ID="B-DEBT" TotalAmount="1300" TotalCount="2">
      <FinancialTransaction ID="T-DEBT" Status="Settled" FinancialTransactionType="Collection" SettlementMechanism="ACH" IsCredit="1">
        <Payer PartyName="Example Orchards">
          <BankInfo AccountNumber="770055554321"/>
        </Payer>
        <Payment Amount="1300"/>
        <SummaryReference SummaryDate="2026-11-24" SummaryNumber="000101"/>
      </FinancialTransaction>
      <FinancialTransaction ID="T-NOTE" Status="Submitted" FinancialTransactionType="Non-Accountable" IsCredit="1">
        <Payment Amount="99"/>
      </FinancialTransaction>
      <Agency AgencyLocationCode="12000001"/>
      <TransmissionSubmitterDetail InputSystem="ACH CG"/>
      <TradingPartnerExtensions ID="B-DEBT">
        <TradingPartnerExtension ID="B-DEBT">
          <ns2:TRS_TradingPartner_Agreement>
            <ns2:TRS_BusinessTransaction ID="B-DEBT" BusinessDate="2026-11-24"/>
          </ns2:TRS_TradingPartner_Agreement>
        </TradingPartnerExtension>
      </TradingPartnerExtensions>
    </BusinessTransaction>
  </Batch>
  <Batch ID="2">
    <BusinessTransaction ID="B-WIRE" TotalAmount="48000" TotalCount="1">
      <FinancialTransaction ID="T-WIRE" Status="Settled" FinancialTransactionType="Collection" SettlementMechanism="FedWire" PaymentMedium="Wire" IsCredit="1">
        <Payer PartyName="Example Mutual &amp; Re"/>
        <Payment Amount="48000"/>
        <SummaryReference SummaryDate="2026-11-25" SummaryNumber="000102"/>
        <TradingPartnerExtensions ID="T-WIRE">
          <TradingPartnerExtension ID="T-WIRE">
            <ns2:TRS_TradingPartner_Agreement>
              <ns2:TRS_FinancialTransaction ID="T-WIRE">
                <ns2:ForeignCurrency Amount="65760,00" OriginalCurrencyCode="CAD" ExchangeRate="1,37"/>
                <ns2:FedwireMessageGroup ProcessingID="1" FedwireMessageSectionCount="1">
                  <ns2:FedwireMessageSection ProcessingID="1" FedwireTagLabel="5000" FedwireTagName="ORIGINATOR" FedwireMessageSectionValue="D880077776543*EXAMPLE MUTUAL*" FedwireSectionValueDelimiter="*" DataElementCount="2">
                    <ns2:FedwireDataElement ProcessingID="1" FedwireDataElementName="ORIGINATOR-IDENTIFIER" FedwireDataElementValue="880077776543" HasPrivacyData="1"/>
                    <ns2:FedwireDataElement ProcessingID="2" FedwireDataElementName="ORIGINATOR-NAME" FedwireDataElementValue="EXAMPLE MUTUAL" HasPrivacyData="0"/>
                  </ns2:FedwireMessageSection>
                </ns2:FedwireMessageGroup>
              </ns2:TRS_FinancialTransaction>
            </ns2:TRS_TradingPartner_Agreement>
          </TradingPartnerExtension>
        </TradingPartnerExtensions>
      </FinancialTransaction>
      <Agency AgencyLocationCode="12000002"/>
      <TransmissionSubmitterDetail InputSystem="Fedwire CG"/>
      <TradingPartnerExtensions ID="B-WIRE">
        <TradingPartnerExtension ID="B-WIRE">
          <ns2:TRS_TradingPartner_Agreement>
            <ns2:TRS_BusinessTransaction ID="B-WIRE" BusinessDate="2026-11-25">
              <ns2:Contact ID="1" GroupName="Wire room" ContactType="Initiator"/>
            </ns2:TRS_BusinessTransaction>
          </ns2:TRS_TradingPartner_Agreement>
        </TradingPartnerExtension>
      </TradingPartnerExtensions>
    </BusinessTransaction>
  </Batch>
  <Batch ID="3">
    <BusinessTransaction ID="B-CARD" TotalAmount="30.25" TotalCount="1">
      <FinancialTransaction ID="T-CARD" Type="06" Status="Settled" FinancialTransactionType="Return" SettlementMechanism="PlasticCard" PaymentMedium="CreditCard" IsCredit="0">
        <Payer>
          <Plastic CardNumber="4242" CardType="MC" IsCredit="1"/>
        </Payer>
        <Payment Amount="30.25"/>
        <SummaryReference SummaryDate="2026-11-27" SummaryNumber="000103"/>
        <AdjustmentDetail AdjustmentReasonText="Paid twice" AdjustmentReasonCode="82"/>
        <TradingPartnerExtensions ID="T-CARD">
          <TradingPartnerExtension ID="T-CARD">
            <ns2:TRS_TradingPartner_Agreement>
              <ns2:TRS_FinancialTransaction ID="T-CARD">
                <ns2:PlasticCardInformationGroup>
                  <ns2:InterchangeInformation OriginalInterchangeIndicator="01">
                    <ns2:InterchangeReimbursementFeeInformation InterchangeCode="P1" InterchangeReimbursementFeeAmount="0.57" InterchangeReimbursementFeeAmountSignIndicator="0"/>
                  </ns2:InterchangeInformation>
                  <ns2:AuthorizationResponseInformation AuthorizationSource="5" AVSResponseCode="Y"/>
                  <ns2:MerchantInformation MerchantStoreNumber="000000017" MerchantCategoryCode="9399"/>
                  <ns2:AdditionalPlasticCardInformation CardNetworkType="MCRD"/>
                  <ns2:PlasticTransactionEntryDetail POSEntryMode="012"/>
                </ns2:PlasticCardInformationGroup>
              </ns2:TRS_FinancialTransaction>
            </ns2:TRS_TradingPartner_Agreement>
          </TradingPartnerExtension>
        </TradingPartnerExtensions>
      </FinancialTransaction>
      <Agency AgencyLocationCode="12000001"/>
      <TransmissionSubmitterDetail InputSystem="Card Acquiring Service"/>
      <TradingPartnerExtensions ID="B-CARD">
        <TradingPartnerExtension ID="B-CARD">
          <ns2:TRS_TradingPartner_Agreement>
            <ns2:TRS_BusinessTransaction ID="B-CARD" BusinessDate="2026-11-27"/>
          </ns2:TRS_TradingPartner_Agreement>
        </TradingPartnerExtension>
      </TradingPartnerExtensions>
    </BusinessTransaction>
  </Batch>
</Transmission>
